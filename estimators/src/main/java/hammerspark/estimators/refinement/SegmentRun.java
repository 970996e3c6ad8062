package hammerspark.estimators.refinement;

import hammerspark.estimators.blocks.Curve;
import hammerspark.estimators.blocks.Delay;
import hammerspark.estimators.blocks.Derivatives;
import hammerspark.estimators.blocks.Noise;
import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.blocks.Start;
import hammerspark.estimators.numerics.Cholesky;
import hammerspark.estimators.numerics.Loops;
import hammerspark.estimators.numerics.Matrices;
import hammerspark.estimators.numerics.Vectors;
import hammerspark.estimators.numerics.Whitener;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * A model simulated over one segment, with the segment's own unknowns solved for.
 *
 * <p>Those are its state, and in a pool its level. They are projected out of the Jacobian
 * (Kaufman's variable projection), so gaps and pools add no unknowns to the optimiser.
 */
final class SegmentRun {
  /** Gauss-Newton steps for a state that is seen through an output curve. */
  private static final int STATE_STEPS = 4;

  /** The step of the forward difference in a parameter of the noise. */
  private static final double NOISE_STEP = 1e-6;

  private final Segment segment;
  private final OutputModel model;
  private final boolean ownLevel;
  private final Rounding rounding;
  private final List<ChainRun> runs = new ArrayList<>();
  private final List<double[]> modes = new ArrayList<>();
  private final List<Integer> owners = new ArrayList<>();
  private final boolean[] used;
  private final Whitener whitener;
  private final double[] forced;
  private final State state;

  /**
   * The segment's own unknowns, and what follows from them.
   *
   * @param own the weight of each mode, then the level
   * @param sum what the output curve sees
   */
  private record State(double[] own, double[] sum, double[] residual, double[] innovations) {
    double cost() {
      return Vectors.dot(innovations, innovations);
    }
  }

  SegmentRun(
      Segment segment, OutputModel model, boolean freeStart, boolean ownLevel, Rounding sensor) {
    rounding = model.noise().white() ? sensor : Rounding.NONE;
    this.segment = segment;
    this.model = model;
    this.ownLevel = ownLevel;
    boolean free = freeStart || !segment.first();
    // Within the dead time, y shows inputs that the segment does not hold.
    int skipped = free || model.start() == Start.REST ? model.delay() : 0;
    int rows = segment.rows();
    // Whitening draws a mode out by the memory of C, which may be long.
    int tail = model.noise().c().length > 1 ? rows : Whitener.MAX_ORDER;
    for (int input = 0; input < model.inputs().size(); input++) {
      ChainRun run = segment.run(input, model.input(input), model.start(), free);
      runs.add(run);
      for (double[] mode : run.modes()) {
        modes.add(
            new Delay(skipped)
                .simulate(
                    Arrays.copyOf(mode, Math.min(rows, skipped + mode.length + tail)), Start.REST));
        owners.add(input);
      }
      for (double[] mode : run.play().stream().toList()) {
        modes.add(mode);
        owners.add(playOf(input));
      }
    }
    forced = runs.size() == 1 ? runs.get(0).output() : new double[rows];
    for (int input = 0; runs.size() > 1 && input < runs.size(); input++) {
      Vectors.addTo(forced, 1, runs.get(input).output());
    }
    used = segment.seenFrom(skipped);
    whitener = new Whitener(model.noise().c(), model.noise().d(), used);
    state = solved();
  }

  /**
   * Returns the owner of the mode that an input's backlash leaves, which is none of its filters'.
   */
  private static int playOf(int input) {
    return -1 - input;
  }

  private State at(double[] own) {
    double[] sum = withModes(forced, own, input -> true);
    double[] outputs = segment.outputs();
    double[] sensed =
        model.output().blocks().isEmpty() ? sum : model.output().simulate(sum, model.start());
    double[] residual = new double[sum.length];
    double offset = model.offset();
    double level = ownLevel ? own[modes.size()] : 0;
    for (int t = 0; t < residual.length; t++) {
      residual[t] = outputs[t] - (sensed[t] + offset) - level;
    }
    return new State(own, sum, residual, whitener.apply(rounding.counted(residual)));
  }

  private double[] withModes(double[] signal, double[] own, IntPredicate inputs) {
    double[] total = signal;
    for (int i = 0; i < modes.size(); i++) {
      if (own[i] != 0 && inputs.test(owners.get(i))) {
        total = total == signal ? signal.clone() : total;
        Loops.BEST.addScaled(own[i], modes.get(i), 0, total, 0, modes.get(i).length);
      }
    }
    return total;
  }

  private State solved() {
    State best = at(new double[modes.size() + (ownLevel ? 1 : 0)]);
    boolean linear = model.output().blocks().isEmpty() && rounding.step() == 0;
    for (int step = 0; step < (best.own().length == 0 ? 0 : linear ? 1 : STATE_STEPS); step++) {
      double[] change =
          Matrices.leastSquares(ownColumns(best).toArray(double[][]::new), best.innovations());
      State next = at(Vectors.plus(best.own(), 1, change));
      next =
          linear || next.cost() < best.cost() ? next : at(Vectors.plus(best.own(), 0.25, change));
      if (!linear && !(next.cost() < best.cost() * (1 - 1e-7))) {
        break;
      }
      best = next;
    }
    return best;
  }

  private List<double[]> ownColumns(State at) {
    int reach = modes.stream().mapToInt(mode -> mode.length).max().orElse(0);
    Optional<double[]> slopes =
        model.output().last(Curve.class).map(curve -> curve.slopes(Arrays.copyOf(at.sum(), reach)));
    List<double[]> columns = new ArrayList<>();
    for (double[] mode : modes) {
      columns.add(slopes.isPresent() ? Vectors.product(mode, slopes.get()) : mode);
    }
    if (ownLevel) {
      columns.add(Vectors.filled(forced.length, 1));
    }
    columns.replaceAll(rounding.slopes(at.residual()));
    columns.replaceAll(whitener::apply);
    return columns;
  }

  /** Returns the prediction errors, one for each used row. */
  double[] innovations() {
    return state.innovations();
  }

  /**
   * Returns the derivatives of the predictions, in the order of the layout. Entries past the last
   * used row mean nothing.
   */
  List<double[]> jacobian(Layout layout) {
    List<double[]> columns = new ArrayList<>();
    for (int input : layout.attempt().moving()) {
      ChainRun run = runs.get(input);
      int play = owners.indexOf(playOf(input));
      columns.addAll(
          run.byParameter(
              withModes(run.output(), state.own(), owner -> owner == input),
              play < 0 ? 0 : state.own()[play]));
    }
    layout.axes().turn(columns);
    ChainRun after = ChainRun.of(model.output(), new Input(state.sum()), model.start(), false);
    Derivatives last = after.derivatives(after.output());
    columns.replaceAll(last.byInput());
    columns.addAll(last.byParameter());
    if (layout.sharedOffset()) {
      columns.add(Vectors.filled(forced.length, 1));
    }
    columns.replaceAll(rounding.slopes(state.residual()));
    whitener.applyInPlace(columns);
    double[] noise = NoiseParameters.of(model.noise());
    for (int i = 0; i < noise.length; i++) {
      // The step leads inwards, so that it also works at a parameter's bound.
      double step = Math.copySign(NOISE_STEP, -noise[i]);
      Noise moved =
          NoiseParameters.with(
              model.noise(), Vectors.plus(noise, step, Vectors.unit(noise.length, i)));
      double[] column = state.residual().clone();
      new Whitener(moved.c(), moved.d(), used).applyInPlace(List.of(column));
      double[] innovations = state.innovations();
      for (int t = 0; t < innovations.length; t++) {
        column[t] = (innovations[t] - column[t]) / step;
      }
      columns.add(column);
    }
    return layout.attempt().held().length == 0
        ? columns
        : Arrays.stream(layout.free(columns.size())).mapToObj(columns::get).toList();
  }

  /**
   * Returns the sums of the columns, each less what the own unknowns explain of it.
   *
   * @param ceiling a cost above it is of no use to the caller, and comes without derivatives
   */
  Sums sums(Layout layout, double ceiling) {
    if (ceiling < Double.POSITIVE_INFINITY && state.cost() > ceiling) {
      return Sums.ofCost(layout.start().length, state.cost(), whitener.count());
    }
    List<double[]> all = ownColumns(state);
    int skipped = all.size();
    double[] errors = state.innovations();
    all.addAll(jacobian(layout));
    all.add(errors);
    double[][] columns = all.toArray(double[][]::new);
    double[][] gram =
        layout.attempt().plain() ? inQuarters(columns) : Matrices.gram(columns, 0, errors.length);
    Cholesky own = Cholesky.of(Arrays.copyOf(gram, skipped));
    double[][] weights = new double[gram.length - skipped][];
    // The errors have lost their share already. To take it again would add only rounding, which
    // behind slow modes can pass the cost itself.
    Arrays.setAll(
        weights, i -> i + 1 < weights.length ? own.solve(gram[skipped + i]) : new double[skipped]);
    double[] sizes = new double[weights.length - 1];
    Arrays.setAll(sizes, i -> gram[skipped + i][skipped + i]);
    return new Sums(
        skipped == 0 ? gram : projected(gram, weights),
        sizes,
        whitener.count(),
        Math.min(skipped, whitener.count()),
        ownLevel ? state.own()[modes.size()] * whitener.count() : 0);
  }

  /**
   * Rounding decides where nlhw ends on a flat cost. This order of the sums keeps it where stored
   * sweeps have it.
   */
  private double[][] inQuarters(double[][] columns) {
    IntUnaryOperator usedBefore =
        quarter ->
            (int)
                IntStream.range(0, (int) ((long) used.length * quarter / 4))
                    .filter(t -> used[t])
                    .count();
    return IntStream.range(0, 4)
        .mapToObj(
            quarter ->
                Matrices.gramByPairs(
                    columns, usedBefore.applyAsInt(quarter), usedBefore.applyAsInt(quarter + 1)))
        .reduce((sum, part) -> Matrices.plus(sum, 1, part))
        .orElseThrow();
  }

  /** Returns the Gram matrix of x[i] - O w[i] from that of [O x]. */
  private static double[][] projected(double[][] gram, double[][] weights) {
    int own = weights[0].length;
    double[][] result = new double[weights.length][];
    for (int i = 0; i < weights.length; i++) {
      double[] products = gram[own + i].clone();
      for (int k = 0; k < own; k++) {
        Vectors.addTo(products, -weights[i][k], gram[k]);
      }
      result[i] = Arrays.copyOfRange(products, own, products.length);
      for (int j = 0; j <= i; j++) {
        for (int k = 0; k < own; k++) {
          result[i][j] -= weights[j][k] * products[k];
        }
        result[j][i] = result[i][j];
      }
    }
    return result;
  }
}
