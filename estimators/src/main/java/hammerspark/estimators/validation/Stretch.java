package hammerspark.estimators.validation;

import hammerspark.estimators.blocks.Chain;
import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.blocks.Start;
import hammerspark.estimators.model.Experiment;
import hammerspark.estimators.model.FreeRun;
import hammerspark.estimators.model.Initial;
import hammerspark.estimators.moments.RecordSummary;
import hammerspark.estimators.moments.Records;
import hammerspark.estimators.moments.Sample;
import hammerspark.estimators.numerics.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Consecutive rows of a sample that are held out together. In a pool they may span experiments. */
record Stretch(Sample sample, List<Piece> pieces) {
  /** So many stretches give a spread, while each fit still sees four fifths of the rows. */
  private static final int COUNT = 5;

  /**
   * A run begins earlier by this share of its rows, whose outputs set its state as a warm-up does.
   */
  private static final double WARM_UP = 0.25;

  /** The rows of one experiment from one index up to, but without, another. */
  record Piece(int experiment, int from, int to) {}

  /** Cuts a sample into stretches of equal length. */
  static List<Stretch> of(Sample sample) {
    List<Stretch> stretches = new ArrayList<>();
    for (int index = 0; index < COUNT; index++) {
      long from = sample.rows() * index / COUNT;
      long to = sample.rows() * (index + 1) / COUNT;
      List<Piece> pieces = new ArrayList<>();
      for (int place = 0; place < sample.experiments().size(); place++) {
        int rows = sample.experiments().get(place).rows();
        if (Math.max(0, from) < Math.min(rows, to)) {
          pieces.add(new Piece(place, (int) Math.max(0, from), (int) Math.min(rows, to)));
        }
        from -= rows;
        to -= rows;
      }
      stretches.add(new Stretch(sample, pieces));
    }
    return stretches;
  }

  /** Tells whether an input moves in these rows. */
  boolean moves() {
    return pieces.stream()
        .anyMatch(
            piece ->
                RecordSummary.of(
                            Records.of(
                                experiment(piece).slice(Math.max(0, piece.from() - 1), piece.to())))
                        .varying()
                        .length
                    > 0);
  }

  private Experiment experiment(Piece piece) {
    return sample.experiments().get(piece.experiment());
  }

  /** Returns the sample without the outputs of these rows. */
  Sample rest() {
    List<Experiment> experiments = new ArrayList<>(sample.experiments());
    pieces.forEach(
        piece ->
            experiments.set(
                piece.experiment(), experiment(piece).withoutOutput(piece.from(), piece.to())));
    return new Sample(experiments, sample.pooled());
  }

  /**
   * Returns what a free run leaves of each output here, with NaN where a row is not scored.
   *
   * @param delay the longest dead time of the models that are compared, so that all get the same
   *     rows
   */
  double[] errors(OutputModel model, int delay) {
    return pieces.stream()
        .map(piece -> errors(model, delay, piece))
        .reduce(new double[0], Vectors::concat);
  }

  private double[] errors(OutputModel whole, int delay, Piece piece) {
    // No warm-up shows on which side of its play a valve stands, so that is followed from the first
    // row.
    Experiment given = experiment(piece);
    double[][] inputs = new double[given.inputs()][];
    OutputModel model = whole;
    for (int input = 0; input < inputs.length; input++) {
      Chain chain = whole.input(input);
      Chain valve = chain.hysteretic() ? chain.aheadOfCurve() : Chain.of();
      inputs[input] =
          valve.blocks().isEmpty()
              ? given.input(input)
              : Vectors.plus(
                  valve.simulate(given.heldInputs()[input], whole.start()), 0, given.input(input));
      model = model.withInput(input, chain.part(valve.blocks().size(), chain.blocks().size()));
    }
    int lead =
        model.start() == Start.REST
            ? piece.from()
            : delay + (int) Math.ceil(WARM_UP * (piece.to() - piece.from()));
    int first = Math.max(0, piece.from() - lead);
    Experiment part = Experiment.sharing(inputs, given.y()).slice(first, piece.to());
    double[] errors = Vectors.filled(piece.to() - piece.from(), Double.NaN);
    if (Arrays.stream(part.heldInputs()).allMatch(Vectors::finite)) {
      OutputModel own = sample.pooled() ? FreeRun.withOffsetFor(model, part, 1) : model;
      double[] run = FreeRun.of(own, part, lead);
      boolean[] known = part.inputKnown(0, part.rows(), 0, delay + 1, Initial.ZERO);
      for (int t = lead; t < run.length; t++) {
        errors[first + t - piece.from()] = known[t] ? part.y(t) - run[t] : Double.NaN;
      }
    }
    return errors;
  }
}
