package hammerspark.estimators.simulation;

import static java.util.Objects.requireNonNull;

import hammerspark.estimators.numerics.Vectors;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * A periodic sum of equal cosines, on every harmonic of its period within a band.
 *
 * @param period in rows
 * @param low where the band starts, in cycles a row, and {@code high} where it ends
 * @param schroeder whether the phases are Schroeder's, which keep the peaks low, and not random
 * @param odd whether the even harmonics are left out, so that even distortion shows on them
 */
public record Multisine(
    int period, double low, double high, double rms, boolean schroeder, boolean odd)
    implements Waveform {
  /** A period costs its rows times its lines, which is about a second here. */
  private static final int LONGEST = 50_000;

  /** An end of the band counts as on a harmonic within this share of their distance. */
  private static final double ROUNDING = 1e-9;

  /** Throws IllegalArgumentException with the rule that is broken. */
  public Multisine {
    Scenario.require(
        period >= 3 && period <= LONGEST,
        "a multisine's period must be 3 to " + LONGEST + " rows",
        period);
    Scenario.require(
        low >= 0 && high <= 0.5 && harmonics(period, low, high, odd).length > 0,
        "a multisine's band must lie from 0 to 0.5 cycles a row, and hold a line of the period "
            + period,
        low + ":" + high);
    Scenario.require(rms > 0 && Double.isFinite(rms), "a multisine's rms must be positive", rms);
  }

  /**
   * Reads settings such as {@code period=200 band=0.01:0.2 rms=1 phases=schroeder lines=odd}.
   *
   * @param samples the rows of the record, which are the period unless one is given
   */
  public static Multisine parse(String settings, int samples) {
    Map<String, String> values =
        new HashMap<>(
            Map.of(
                "period",
                Integer.toString(Math.min(samples, LONGEST)),
                "band",
                "0:0.25",
                "rms",
                "1",
                "phases",
                "random",
                "lines",
                "all"));
    String number = "(\\d+\\.?\\d*|\\.\\d+)(e-?\\d+)?";
    for (MatchResult word : Pattern.compile("\\S+").matcher(settings).results().toList()) {
      Scenario.require(
          word.group()
              .matches(
                  "period=\\d{1,9}|band=N:N|rms=N|phases=(random|schroeder)|lines=(all|odd)"
                      .replace("N", number)),
          "a multisine takes period=ROWS, band=LOW:HIGH, rms=SIZE, phases=random or schroeder, and"
              + " lines=all or odd, between blanks",
          word.group());
      String[] pair = word.group().split("=", 2);
      values.put(pair[0], pair[1]);
    }
    String[] band = requireNonNull(values.get("band")).split(":", 2);
    return new Multisine(
        Integer.parseInt(values.get("period")),
        Double.parseDouble(band[0]),
        Double.parseDouble(band[1]),
        Double.parseDouble(values.get("rms")),
        "schroeder".equals(values.get("phases")),
        "odd".equals(values.get("lines")));
  }

  /** The constant and the line at half the sampling rate have no phase, so they are left out. */
  private static int[] harmonics(int period, double low, double high, boolean odd) {
    return IntStream.rangeClosed(1, (period - 1) / 2)
        .filter(
            k ->
                k >= low * period - ROUNDING
                    && k <= high * period + ROUNDING
                    && (!odd || k % 2 == 1))
        .toArray();
  }

  @Override
  public double[] draw(UniformRandomProvider random, int rows) {
    return drawn(random, rows, schroeder);
  }

  /** Schroeder's phases would give the same signal again, so these are random. */
  @Override
  public double[] drawFresh(UniformRandomProvider random, int rows) {
    return drawn(random, rows, false);
  }

  private double[] drawn(UniformRandomProvider random, int rows, boolean ordered) {
    int[] harmonics = harmonics(period, low, high, odd);
    double[] cosines =
        IntStream.range(0, period)
            .mapToDouble(t -> StrictMath.cos(2 * Math.PI * t / period))
            .toArray();
    double[] sines =
        IntStream.range(0, period)
            .mapToDouble(t -> StrictMath.sin(2 * Math.PI * t / period))
            .toArray();
    double amplitude = rms * Math.sqrt(2.0 / harmonics.length);
    double[] once = new double[period];
    for (int line = 0; line < harmonics.length; line++) {
      // Schroeder (1970): line k of n, counted from 1, has the phase -pi k (k - 1) / n.
      double phase =
          ordered
              ? -Math.PI * line * (line + 1.0) / harmonics.length
              : random.nextDouble(2 * Math.PI);
      double even = amplitude * StrictMath.cos(phase);
      double uneven = amplitude * StrictMath.sin(phase);
      for (int t = 0, angle = 0; t < period; t++, angle = (angle + harmonics[line]) % period) {
        once[t] += even * cosines[angle] - uneven * sines[angle];
      }
    }
    return IntStream.range(0, rows).mapToDouble(t -> once[t % period]).toArray();
  }

  /** Cutting the peaks off would add lines, so a range takes in the highest. */
  @Override
  public double reach(double[] drawn) {
    return Math.abs(drawn[Vectors.peak(drawn)]);
  }
}
