package hammerspark.estimators.watch;

import hammerspark.estimators.blocks.Noise;
import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.model.Experiment;
import hammerspark.estimators.numerics.Cholesky;
import hammerspark.estimators.numerics.Matrices;
import hammerspark.estimators.numerics.Vectors;
import hammerspark.estimators.numerics.Whitener;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * A plant that has left its model, from some row to the end of a record.
 *
 * <p>Each kind of fault is fitted to the errors from every row on, and the best start is kept. The
 * fault must then be clear in the whitened errors, so that coloured noise is none, and large enough
 * to matter.
 *
 * @param how the kind and the size of the change, in words
 */
public record Alarm(int row, String how) {
  /**
   * A fault lowers the whitened squares by so many variances. Chance does so in under one night of
   * a million, whichever row it picks.
   */
  private static final double CLEAR = 45;

  /** It moves y by so many times the expected error. A smaller one may be the model's own. */
  private static final double MATERIAL = 1.5;

  /** It also moves y by this share of the response's deviation, or no loop would notice. */
  private static final double NOTICEABLE = 0.02;

  /**
   * Behind an integrator the rate of y is watched, and must be off by this share of its own moves.
   */
  private static final double OF_RATE = 0.1;

  /** A fault has lasted so many rows. Fewer are a spike or a passing upset. */
  private static final int LASTING = 15;

  /**
   * A simpler kind of fault is named if it explains this share of what the best one does, and
   * leaves as little more.
   */
  private static final double NEARLY = 0.9;

  /** Unexplained errors are a fault if their variance has grown by this factor. */
  private static final double LOUDER = 9;

  /** No single error counts as more than so many variances, so that spikes do not add up. */
  private static final double SPIKE = 16;

  /** The shifts in time that are tried, in rows. */
  private static final int[] SHIFTS = {1, 2, 3, 5, 8, 13, 21, 34, -1, -2, -3, -5, -8};

  /** A kind of fault: the signals of which it adds multiples to y, and its words given those. */
  private record Kind(List<double[]> signals, Function<double[], String> words) {}

  /** A kind at its best start, with the squares that it explains. */
  private record Onset(Kind kind, int row, double explained) {}

  /**
   * Looks for a fault.
   *
   * @param model with the variance of its noise
   * @param expected the deviation of each row's error while the plant is as it was; NaN where the
   *     model does not know the inputs
   * @param warmUp the leading rows that set the state
   * @param names what messages call the inputs
   */
  public static Optional<Alarm> of(
      OutputModel model,
      Experiment experiment,
      int lags,
      double[] expected,
      int warmUp,
      List<String> names) {
    int settled = Math.max(warmUp, Math.min(lags + model.delay(), experiment.rows() / 4));
    Replay replay = Replay.of(model, experiment, lags, settled);
    double[] errors = replay.errors().clone();
    Arrays.setAll(
        errors, row -> row < settled || Double.isNaN(expected[row]) ? Double.NaN : errors[row]);
    if (Vectors.present(errors).length < 2 * LASTING) {
      return Optional.empty();
    }
    UnaryOperator<double[]> watched =
        signal -> model.integrates() ? Vectors.scaled(-1, Replay.later(signal, 1)) : signal;
    double[] seen = watched.apply(errors);
    double response = Vectors.deviation(watched.apply(model.simulate(experiment.heldInputs())));
    double[] least =
        Arrays.stream(expected)
            .map(
                size ->
                    model.integrates()
                        ? OF_RATE * response
                        : Math.max(MATERIAL * size, NOTICEABLE * response))
            .toArray();
    // Differences of white noise are noise with a zero at one. Those of other noise are near enough
    // to that.
    Whitener whitener =
        Replay.whitener(
            model.integrates() && model.noise().white()
                ? new Noise(new double[] {1, -0.9}, new double[] {1}, 0)
                : model.integrates() ? Noise.WHITE : model.noise(),
            seen);
    List<Onset> onsets =
        kinds(replay, names, watched).stream().map(kind -> onset(kind, seen)).toList();
    double most = onsets.stream().mapToDouble(Onset::explained).max().orElseThrow();
    double left = Math.max(0, Math.pow(Vectors.norm(Vectors.present(seen)), 2) - most);
    double variance = model.noise().variance();
    return onsets.stream()
        .filter(onset -> most - onset.explained() <= (1 - NEARLY) * Math.min(most, left))
        .findFirst()
        .flatMap(onset -> confirmed(onset, seen, least, whitener, variance))
        .or(() -> model.integrates() ? Optional.empty() : louder(seen, least, whitener, variance));
  }

  /** Returns the kinds, the simplest first. */
  private static List<Kind> kinds(
      Replay replay, List<String> names, UnaryOperator<double[]> watched) {
    double[] one = Vectors.filled(replay.errors().length, 1);
    String level = replay.model().integrates() ? "the rate of y, in each row," : "y";
    List<Kind> kinds =
        new ArrayList<>(
            List.of(
                new Kind(
                    List.of(one),
                    size -> String.format(Locale.ROOT, "%s has a bias of %.3g", level, size[0]))));
    for (int input : replay.model().active()) {
      double[] response =
          watched.apply(replay.response(input, replay.experiment().heldInputs()[input]));
      String from = names.size() > 1 ? " from " + names.get(input) : "";
      kinds.add(
          new Kind(
              List.of(response, one),
              size ->
                  String.format(
                      Locale.ROOT,
                      "the gain%s has %s by about %.0f %%",
                      from,
                      size[0] < 0 ? "fallen" : "risen",
                      100 * Math.abs(size[0]))));
      for (int shift : SHIFTS) {
        kinds.add(
            new Kind(
                List.of(Replay.later(response, shift)),
                size ->
                    String.format(
                        Locale.ROOT,
                        "the response%s comes about %.0f rows %s",
                        from,
                        Math.max(1, Math.abs(size[0] * shift)),
                        size[0] * shift > 0 ? "later" : "earlier")));
      }
    }
    return kinds;
  }

  /**
   * Least squares on one or two signals from each row on. Of starts that do as well within the
   * noise, the last is taken.
   */
  private static Onset onset(Kind kind, double[] errors) {
    double[] first = kind.signals().get(0);
    double[] second = kind.signals().size() > 1 ? kind.signals().get(1) : new double[errors.length];
    double[] explained = new double[errors.length];
    double firsts = 0, seconds = 0, both = 0, withFirst = 0, withSecond = 0, squares = 0;
    int count = 0;
    for (int row = errors.length - 1; row >= 0; row--) {
      if (!Double.isNaN(errors[row])) {
        firsts += first[row] * first[row];
        seconds += second[row] * second[row];
        both += first[row] * second[row];
        withFirst += first[row] * errors[row];
        withSecond += second[row] * errors[row];
        squares += errors[row] * errors[row];
        double share = seconds > 0 ? both / seconds : 0;
        double own = firsts - share * both;
        explained[row] =
            ++count < LASTING
                ? 0
                : (seconds > 0 ? withSecond * withSecond / seconds : 0)
                    + (own > Cholesky.DEPENDENT * firsts
                        ? Math.pow(withFirst - share * withSecond, 2) / own
                        : 0);
      }
    }
    double most = explained[Vectors.peak(explained)];
    double enough = most - Math.min(most * (1 - NEARLY), Math.max(0, squares - most) / count);
    return new Onset(
        kind,
        IntStream.range(0, errors.length).filter(row -> explained[row] >= enough).max().orElse(0),
        most);
  }

  private static Optional<Alarm> confirmed(
      Onset onset, double[] errors, double[] least, Whitener whitener, double variance) {
    double[][] signals =
        onset.kind().signals().stream()
            .map(
                signal ->
                    IntStream.range(0, errors.length)
                        .mapToDouble(
                            row -> row < onset.row() || Double.isNaN(errors[row]) ? 0 : signal[row])
                        .toArray())
            .toArray(double[][]::new);
    double[] sizes = Matrices.leastSquares(signals, Vectors.zeroFilled(errors));
    double[] effect = Matrices.transposeTimes(signals, sizes);
    double[] white = whitener.apply(errors);
    double[] left = Vectors.plus(white, -1, whitener.apply(effect));
    double noise = Math.max(variance, Vectors.dot(left, left) / left.length);
    boolean clear = Vectors.dot(white, white) - Vectors.dot(left, left) > CLEAR * noise;
    return clear && exceeds(effect, least, errors, onset.row(), errors.length)
        ? Optional.of(new Alarm(onset.row(), onset.kind().words().apply(sizes)))
        : Optional.empty();
  }

  /**
   * Tells whether a signal's squares pass those of some sizes, over the judged rows of a stretch.
   */
  private static boolean exceeds(
      double[] signal, double[] least, double[] errors, int from, int to) {
    return IntStream.range(from, to)
            .filter(row -> !Double.isNaN(errors[row]))
            .mapToDouble(row -> signal[row] * signal[row] - least[row] * least[row])
            .sum()
        > 0;
  }

  /**
   * Page's cumulative sum of the log odds for a larger variance. It finds what no kind describes,
   * such as a valve that sticks.
   */
  private static Optional<Alarm> louder(
      double[] errors, double[] least, Whitener whitener, double variance) {
    int[] rows = Vectors.presentPlaces(errors);
    double[] white = whitener.apply(errors);
    double[] capped = errors.clone();
    Arrays.setAll(capped, row -> Math.min(Math.abs(errors[row]), Math.sqrt(SPIKE) * least[row]));
    double[] twice = Vectors.scaled(2 / MATERIAL, least);
    double sum = 0;
    for (int place = 0, start = 0; place < rows.length; place++) {
      sum =
          Math.max(
              0,
              sum
                  + Math.min(SPIKE, white[place] * white[place] / variance) * (1 - 1 / LOUDER)
                  - Math.log(LOUDER));
      start = sum == 0 ? place + 1 : start;
      if (sum > 2 * CLEAR
          && (place - start) % LASTING == 0
          && exceeds(capped, twice, errors, rows[start], rows[place] + 1)) {
        return Optional.of(
            new Alarm(rows[start], "the errors have grown to over twice their expected size"));
      }
    }
    return Optional.empty();
  }
}
