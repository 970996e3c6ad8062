package hammerspark.estimators.blocks;

import hammerspark.estimators.numerics.Filters;
import hammerspark.estimators.numerics.Loops;
import hammerspark.estimators.numerics.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.apache.commons.math3.analysis.UnivariateFunction;
import org.apache.commons.math3.analysis.solvers.BrentSolver;

/**
 * Dynamics that depend on their own output, as friction and a tank's outflow do. It follows the sum
 * s of the inputs' chains:
 *
 * <pre>
 * A x[t] = s[t] + bias + size (the sum of the terms at z[t])
 * </pre>
 *
 * <p>z holds the level x[t - 1], the rate x[t - 1] - x[t - 2], and each input behind its dead time.
 * Each is taken less its centre, and over its span. If the loop integrates, A acts on the rate in
 * place of x, and no term sees the level.
 *
 * <p>A is stable and every term is bounded. So x is what a stable filter makes of a bounded signal,
 * and no input can make it run away.
 *
 * @param a A, in rising powers of the delay operator
 * @param size the unit of the terms, which is about the range of s
 */
public record Loop(
    double[] a,
    boolean integrates,
    double bias,
    double size,
    double[] centres,
    double[] spans,
    List<LoopTerm> terms)
    implements Block {
  /** The places in z of the level, of the rate, and of the first input. */
  public static final int LEVEL = 0;

  public static final int RATE = 1;
  public static final int INPUTS = 2;

  /** Feedback acts on a plant's main modes, which are four and an integrator at most. */
  public static final int MOST_STATES = 5;

  /**
   * A steady state is looked for in steps of this share of a span, which passes no turn of a curve.
   */
  private static final double SCAN = 0.125;

  /**
   * Copies its parts, and throws IllegalArgumentException unless they fit together and A is stable.
   */
  public Loop {
    int signals = centres.length;
    int states = a.length - (integrates ? 0 : 1);
    if (!stable(a)
        || states < 1
        || states > MOST_STATES
        || signals < INPUTS
        || spans.length != signals
        || !Vectors.finite(Vectors.concat(Vectors.concat(centres, spans), bias, size))
        || Arrays.stream(spans).anyMatch(span -> span <= 0)
        || terms.stream()
            .anyMatch(
                term ->
                    term.direction().length != signals
                        || (integrates && term.sees(LEVEL))
                        || (states < 2 && term.sees(RATE)))) {
      throw new IllegalArgumentException(
          "a loop needs a stable A, 1 to "
              + MOST_STATES
              + " states, a centre and a positive span for each signal, and terms that"
              + " see only its states, but A = "
              + Arrays.toString(a)
              + ", the spans are "
              + Arrays.toString(spans)
              + " and the terms are "
              + terms.stream().map(LoopTerm::label).toList());
    }
    a = a.clone();
    centres = centres.clone();
    spans = spans.clone();
    terms = List.copyOf(terms);
  }

  private static boolean stable(double[] a) {
    return a.length > 0 && a[0] == 1 && Filters.stable(a) && Vectors.sum(a) > 0;
  }

  /** Returns A. */
  @Override
  public double[] a() {
    return a.clone();
  }

  /** Returns the centre of each signal. */
  @Override
  public double[] centres() {
    return centres.clone();
  }

  /** Returns half the range of each signal. */
  @Override
  public double[] spans() {
    return spans.clone();
  }

  /** Returns the loop with other terms. */
  public Loop withTerms(List<LoopTerm> others) {
    return new Loop(a, integrates, bias, size, centres, spans, others);
  }

  /** Returns the loop with another bias. */
  public Loop withBias(double other) {
    return new Loop(a, integrates, other, size, centres, spans, terms);
  }

  /** Returns the same response with one more state, whose pole is at zero. */
  public Loop withFurtherPole() {
    return new Loop(Vectors.concat(a, 0), integrates, bias, size, centres, spans, terms);
  }

  /** Tells whether a term depends on the signal at a place of z. */
  public boolean sees(int place) {
    return terms.stream().anyMatch(term -> term.sees(place));
  }

  /** Returns the number of states: the level, the rate, and so on. */
  public int states() {
    return a.length - (integrates ? 0 : 1);
  }

  /** Returns A, times the integrator's factor if there is one. */
  double[] poles() {
    return integrates ? Filters.multiply(a, 1, -1) : a;
  }

  /**
   * Returns A in terms of differences, which stay exact behind slow poles. With D^i the i-th
   * difference and n states, A x[t] = D^n x[t] + the sum of pulls[i] D^i x[t - 1].
   */
  public double[] pulls() {
    double[] pulls = new double[states()];
    double[] rest = a;
    for (int i = integrates ? 1 : 0; i < pulls.length; i++) {
      // A = A(1) q + (1 - q) (the rest)
      pulls[i] = Vectors.sum(rest);
      rest = rest.clone();
      rest[1] -= pulls[i];
      rest = Arrays.copyOf(Vectors.runningSums(rest), rest.length - 1);
    }
    return pulls;
  }

  /** Returns the polynomial that has some {@link #pulls}. */
  private static double[] polynomial(double[] pulls) {
    double[] polynomial = {1};
    for (int i = pulls.length - 1; i >= 0; i--) {
      polynomial = Filters.multiply(polynomial, 1, -1);
      polynomial[1] += pulls[i];
    }
    return polynomial;
  }

  /**
   * Returns the place of the state that comes to rest: the level, or behind an integrator the rate.
   */
  int resting() {
    return integrates ? RATE : LEVEL;
  }

  /**
   * Returns z for a loop that stands still, or that integrates at an even rate.
   *
   * @param x that level or that rate
   */
  public double[] signals(double x, double[] inputs) {
    requireInputs(inputs.length);
    double[] z = new double[centres.length];
    for (int place = 0; place < z.length && place < INPUTS + inputs.length; place++) {
      z[place] =
          scaled(place, place >= INPUTS ? inputs[place - INPUTS] : place == resting() ? x : 0);
    }
    return z;
  }

  void requireInputs(int given) {
    for (int place = INPUTS + given; place < centres.length; place++) {
      if (sees(place)) {
        throw new IllegalArgumentException(
            "the " + label() + " needs the inputs, so run the whole model");
      }
    }
  }

  private double scaled(int place, double value) {
    return (value - centres[place]) / spans[place];
  }

  /** Returns what the loop adds to s. */
  public double feedback(double[] z) {
    double sum = 0;
    for (int i = 0; i < terms.size(); i++) {
      sum += terms.get(i).at(z);
    }
    return bias + size * sum;
  }

  /**
   * Returns where the level settles under a constant s and constant inputs. Behind an integrator it
   * is the rate. Of several such places, it is the one that the loop reaches from its centre.
   */
  public double steady(double sum, double[] inputs) {
    int place = resting();
    double leak = Vectors.sum(a);
    double[] z = signals(0, inputs);
    UnivariateFunction force =
        x -> {
          z[place] = scaled(place, x);
          return sum + feedback(z) - leak * x;
        };
    double near = centres[place];
    double sign = Math.signum(force.value(near));
    if (sign == 0 || !Double.isFinite(sum)) {
      return near + sum * (sign == 0 ? 0 : 1);
    }
    double far = near + sign * SCAN * spans[place];
    while (sign * force.value(far) > 0) {
      near = far;
      // Beyond the range the terms are nearly flat, so the steps may double.
      double gone = Math.abs(far - centres[place]);
      far += sign * (gone < LoopTerm.WIDEST * spans[place] ? SCAN * spans[place] : gone);
    }
    return Double.isFinite(far)
        ? new BrentSolver(Math.ulp(1.0), Math.ulp(spans[place]), 0)
            .solve(Integer.MAX_VALUE, force, Math.min(near, far), Math.max(near, far))
        : far;
  }

  @Override
  public double steady(double input) {
    return steady(input, new double[0]);
  }

  /**
   * How small changes pass around a steady state: A dx[t] = ds[t] + the sum of byInput[j] du[j].
   *
   * @param a with the integrator's factor, if there is one
   * @param stable whether small changes fade, but for an integrator's level
   */
  public record Tangent(double[] a, double[] byInput, boolean stable) {}

  /** Returns the tangent at the steady state under a constant s and constant inputs. */
  public Tangent tangent(double sum, double[] inputs) {
    double[] z = signals(steady(sum, inputs), inputs);
    double[] slopes = new double[z.length];
    terms.forEach(term -> term.addSlopes(z, slopes));
    Arrays.setAll(slopes, place -> size * slopes[place] / spans[place]);
    double[] pulls = pulls();
    for (int place = LEVEL; place < Math.min(INPUTS, pulls.length); place++) {
      pulls[place] -= slopes[place];
    }
    return new Tangent(
        polynomial(pulls),
        Arrays.copyOfRange(slopes, INPUTS, slopes.length),
        Filters.stable(polynomial(Arrays.copyOfRange(pulls, resting(), pulls.length))));
  }

  @Override
  public Linearisation linearised(double input) {
    return new Linearisation(new double[] {1}, tangent(input, new double[0]).a(), 0);
  }

  @Override
  public double[] simulate(double[] input, Start start) {
    return new LoopRun(this, input, new double[0][], Onset.of(start)).output();
  }

  /** Returns the linear blocks that are left without the terms. */
  public List<Block> opened() {
    Rational filter = new Rational(new double[] {1}, a);
    return integrates ? List.of(new Integrator(), filter) : List.of(filter);
  }

  /**
   * Returns, for each state, the pulses in s that have the same effect as one unit of that state
   * before the first row.
   */
  public List<double[]> pulsesOfStates() {
    double[] poles = poles();
    int states = states();
    List<double[]> all = new ArrayList<>();
    // The past whose i-th difference is one, and whose others end at zero, latest row first.
    double[] past = Vectors.filled(states, 1);
    for (int state = 0; state < states; state++) {
      double[] pulses = new double[states];
      for (int t = 0; t < states; t++) {
        pulses[t] = -Loops.BEST.dot(poles, t + 1, past, 0, states - t);
      }
      all.add(pulses);
      past = Vectors.plus(past, -1, Vectors.runningSums(past));
    }
    return all;
  }

  /** Returns the pulls but for an integrator's, the bias, and then the parameters of each term. */
  @Override
  public double[] parameters() {
    double[] all = Vectors.concat(Arrays.copyOfRange(pulls(), resting(), states()), bias);
    for (LoopTerm term : terms) {
      all = Vectors.concat(all, term.parameters());
    }
    return all;
  }

  @Override
  public Optional<Block> with(double[] parameters) {
    int poles = a.length - 1;
    double[] other = polynomial(Arrays.copyOf(parameters, poles));
    if (!Vectors.finite(parameters) || !stable(other)) {
      return Optional.empty();
    }
    List<LoopTerm> changed = new ArrayList<>();
    int from = poles + 1;
    for (LoopTerm term : terms) {
      int to = from + term.parameters().length;
      changed.add(term.with(Arrays.copyOfRange(parameters, from, to)));
      from = to;
    }
    Loop moved = new Loop(other, integrates, parameters[poles], size, centres, spans, changed);
    // An entry of a direction that falls to zero would stop being a parameter.
    return moved.parameters().length == parameters.length ? Optional.of(moved) : Optional.empty();
  }

  @Override
  public boolean linear() {
    return false;
  }

  @Override
  public double[] timeConstants() {
    return new Rational(new double[] {1}, a).timeConstants();
  }

  @Override
  public String label() {
    return (integrates ? "integrating loop " : "loop ")
        + (a.length - 1)
        + terms.stream().map(LoopTerm::label).sorted().collect(Collectors.joining("; ", " (", ")"));
  }
}
