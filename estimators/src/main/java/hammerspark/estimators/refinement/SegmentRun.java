package hammerspark.estimators.refinement;

import hammerspark.estimators.blocks.Onset;
import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.blocks.Sensing;
import hammerspark.estimators.blocks.Start;
import hammerspark.estimators.numerics.Cholesky;
import hammerspark.estimators.numerics.Loops;
import hammerspark.estimators.numerics.Matrices;
import hammerspark.estimators.numerics.Scratch;
import hammerspark.estimators.numerics.Vectors;
import hammerspark.estimators.numerics.Whitener;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * A model simulated over one segment, with the segment's own unknowns solved for.
 *
 * <p>Those are its state, and in a pool its level. They are projected out of the Jacobian
 * (Kaufman's variable projection), so gaps and pools add no unknowns to the optimiser.
 */
final class SegmentRun {
  /** Gauss-Newton steps for a state that is seen through an output curve or a loop. */
  private static final int STATE_STEPS = 4;

  /** A step that promises less than this share of the cost is so short that it needs no new run. */
  private static final double STRAIGHT = 1e-5;

  private final Segment segment;
  private final OutputModel model;
  private final boolean ownLevel;
  private final Rounding rounding;
  private final List<ChainRun> runs = new ArrayList<>();
  private final List<double[]> modes = new ArrayList<>();
  private final List<Integer> owners = new ArrayList<>();
  private final Scratch scratch;
  private final NoiseFilter noise;
  private final Whitener whitener;
  private final double[] forced;
  private final Onset onset;
  private final State state;

  /** The derivatives of the output by the own unknowns. */
  private List<double[]> tangents = List.of();

  /** Those of the predictions, and the state at which both were last taken. */
  private List<double[]> ownColumns = List.of();

  private @Nullable State ownColumnsAt;

  /**
   * The segment's own unknowns, and what follows from them.
   *
   * @param own the weight of each mode, then the level
   * @param sensing what follows the sum of the chains
   * @param innovations one for each used row, and then zeros
   */
  private record State(double[] own, Sensing sensing, double[] residual, double[] innovations) {
    double cost() {
      return Vectors.dot(innovations, innovations);
    }
  }

  /**
   * Runs a model. The run lasts as long as the scratch, whose arrays have the segment's length.
   *
   * @param guess the own unknowns under a model nearby, or none
   */
  SegmentRun(
      Segment segment,
      OutputModel model,
      boolean freeStart,
      boolean ownLevel,
      Rounding sensor,
      double[] guess,
      Scratch scratch) {
    this.scratch = scratch;
    rounding = sensor.under(model);
    this.segment = segment;
    this.model = model;
    this.ownLevel = ownLevel;
    boolean free = freeStart || !segment.first();
    // Within the dead time, y shows inputs that the segment does not hold.
    int skipped = free || model.start() == Start.REST ? model.delay() : 0;
    int rows = segment.rows();
    // Whitening draws a mode out by the memory of C, which may be long.
    int tail = model.noise().c().length > 1 ? rows : Whitener.MAX_ORDER;
    Start unknown = model.loop().isPresent() ? Start.STEADY : Start.REST;
    for (int input = 0; input < model.inputs().size(); input++) {
      ChainRun run = segment.run(input, model.input(input), free ? unknown : model.start(), free);
      runs.add(run);
      for (double[] mode : run.modes()) {
        addMode(mode, skipped, tail, input);
      }
      Optional<double[]> play = run.play();
      if (play.isPresent()) {
        modes.add(play.get());
        owners.add(playOf(input));
      }
    }
    if (free) {
      model
          .loop()
          .ifPresent(
              loop ->
                  loop.pulsesOfStates()
                      .forEach(pulses -> addMode(pulses, skipped, 0, runs.size())));
    }
    onset =
        free && model.loop().isPresent()
            ? Onset.at(segment.outputs(), skipped, model.offset())
            : Onset.of(model.start());
    forced = runs.size() == 1 ? runs.get(0).output() : scratch.copyOf(runs.get(0).output());
    for (int input = 1; input < runs.size(); input++) {
      Vectors.addTo(forced, 1, runs.get(input).output());
    }
    noise = segment.filter(model.noise(), skipped);
    whitener = noise.whitener();
    state = solved(guess);
  }

  private void addMode(double[] mode, int skipped, int tail, int owner) {
    double[] late = new double[Math.min(segment.rows(), skipped + mode.length + tail)];
    int blank = Math.min(skipped, late.length);
    System.arraycopy(mode, 0, late, blank, Math.min(mode.length, late.length - blank));
    modes.add(late);
    owners.add(owner);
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
    Sensing sensing = model.sensing(sum, segment.inputs(), onset);
    double[] sensed = sensing.output();
    double[] residual = scratch.get();
    double offset = model.offset();
    double level = ownLevel ? own[modes.size()] : 0;
    for (int t = 0; t < residual.length; t++) {
      residual[t] = outputs[t] - (sensed[t] + offset) - level;
    }
    double[] counted = rounding.counted(residual);
    return new State(own, sensing, residual, whitened(counted));
  }

  private double[] whitened(double[] errors) {
    if (whitener.idle()) {
      return errors;
    }
    double[] copy = scratch.copyOf(errors);
    whitener.applyInPlace(List.of(copy));
    return copy;
  }

  private double[] withModes(double[] signal, double[] own, IntPredicate inputs) {
    double[] total = signal;
    for (int i = 0; i < modes.size(); i++) {
      if (own[i] != 0 && inputs.test(owners.get(i))) {
        total = total == signal ? scratch.copyOf(signal) : total;
        Loops.BEST.addScaled(own[i], modes.get(i), 0, total, 0, modes.get(i).length);
      }
    }
    return total;
  }

  private boolean linear() {
    return model.output().blocks().isEmpty() && rounding.step() == 0;
  }

  private State solved(double[] guess) {
    int count = modes.size() + (ownLevel ? 1 : 0);
    State best = at(guess.length == count && !linear() ? guess : new double[count]);
    for (int step = 0; step < STATE_STEPS && best.own().length > 0; step++) {
      double[][] columns = ownColumns(best).toArray(new double[0][]);
      double[] seen = new double[columns.length];
      for (int i = 0; i < seen.length; i++) {
        seen[i] = Vectors.dot(columns[i], best.innovations());
      }
      double[] change = Cholesky.of(Matrices.gram(columns)).solve(seen);
      if (linear()) {
        return at(change);
      }
      double gain = Vectors.dot(change, seen);
      if (!(gain > STRAIGHT * best.cost())) {
        return gain > 0 ? alongTangents(best, change) : best;
      }
      State next = at(Vectors.plus(best.own(), 1, change));
      next = next.cost() < best.cost() ? next : at(Vectors.plus(best.own(), 0.25, change));
      if (!(next.cost() < best.cost())) {
        break;
      }
      best = next;
    }
    return best;
  }

  /** Returns the state after a short step. Only its errors change, and its tangents stay. */
  private State alongTangents(State from, double[] change) {
    double[] residual = scratch.copyOf(from.residual());
    for (int i = 0; i < change.length; i++) {
      Loops.BEST.addScaled(-change[i], tangents.get(i), 0, residual, 0, tangents.get(i).length);
    }
    State moved =
        new State(
            Vectors.plus(from.own(), 1, change),
            from.sensing(),
            residual,
            whitened(rounding.counted(residual)));
    ownColumnsAt = moved;
    return moved;
  }

  @SuppressWarnings("ReferenceEquality") // Only the very same state is known to give the same.
  private List<double[]> ownColumns(State at) {
    if (ownColumnsAt == at || (ownColumnsAt != null && linear())) {
      return ownColumns;
    }
    List<double[]> columns = new ArrayList<>(modes);
    at.sensing().pass(columns, scratch);
    if (ownLevel) {
      columns.add(ones());
    }
    tangents = List.copyOf(columns);
    if (!columns.isEmpty()) {
      columns.replaceAll(rounding.slopes(at.residual()));
      whiten(columns);
    }
    ownColumnsAt = at;
    ownColumns = columns;
    return columns;
  }

  /** Replaces some signals by their innovations. The whole ones go side by side. */
  private void whiten(List<double[]> signals) {
    List<double[]> whole = new ArrayList<>();
    for (int i = 0; i < signals.size() && !whitener.idle(); i++) {
      if (signals.get(i).length == forced.length) {
        signals.set(i, scratch.copyOf(signals.get(i)));
        whole.add(signals.get(i));
      } else {
        signals.set(i, whitener.apply(signals.get(i)));
      }
    }
    whitener.applyInPlace(whole);
  }

  private double[] ones() {
    double[] ones = scratch.get();
    Arrays.fill(ones, 1);
    return ones;
  }

  double[] own() {
    return state.own();
  }

  /** Returns the prediction errors, one for each used row. */
  double[] innovations() {
    return Arrays.copyOf(state.innovations(), whitener.count());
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
              play < 0 ? 0 : state.own()[play],
              scratch));
    }
    layout.axes().turn(columns);
    List<double[]> ofOutput = state.sensing().byParameter(scratch);
    state.sensing().pass(columns, scratch);
    columns.addAll(ofOutput);
    if (layout.sharedOffset()) {
      columns.add(ones());
    }
    columns.replaceAll(rounding.slopes(state.residual()));
    whitener.applyInPlace(columns);
    columns.addAll(noise.derivatives(state.residual(), state.innovations(), scratch));
    List<double[]> free = new ArrayList<>(columns.size());
    for (int place : layout.free(columns.size())) {
      free.add(columns.get(place));
    }
    return free;
  }

  /** Returns the sums of the columns, or only the cost if that is above a ceiling. */
  Sums sums(Layout layout, double ceiling) {
    double least = rounding.leastCost(whitener.count());
    if (ceiling < Double.POSITIVE_INFINITY && state.cost() + least > ceiling) {
      return Sums.ofCost(layout.start().length, state.cost() + least, whitener.count());
    }
    List<double[]> all = new ArrayList<>(ownColumns(state));
    int own = all.size();
    all.addAll(jacobian(layout));
    all.add(state.innovations());
    double[][] columns = all.toArray(new double[0][]);
    double[][] gram =
        layout.attempt().plain()
            ? Projection.gramInQuarters(columns, noise, segment.rows())
            : Matrices.gram(columns, 0, whitener.count());
    gram[columns.length - 1][columns.length - 1] += least;
    Projection left = Projection.of(gram, own);
    return new Sums(
        left.gram(),
        left.sizes(),
        whitener.count(),
        Math.min(model.loop().isPresent() ? left.rank() : own, whitener.count()),
        ownLevel ? state.own()[modes.size()] * whitener.count() : 0,
        List.of());
  }
}
