package hammerspark.jobs.export;

import hammerspark.estimators.basis.Basis;
import hammerspark.estimators.blocks.Backlash;
import hammerspark.estimators.blocks.Block;
import hammerspark.estimators.blocks.Curve;
import hammerspark.estimators.blocks.Delay;
import hammerspark.estimators.blocks.Integrator;
import hammerspark.estimators.blocks.RateLimit;
import hammerspark.estimators.blocks.Rational;
import hammerspark.estimators.blocks.Taps;
import hammerspark.jobs.files.UsageException;
import hammerspark.jobs.tables.BlockJson;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/**
 * One block in C. Its statements take the signal from the variable x, and leave theirs in it.
 *
 * @param helpers the functions of the jar's files that it calls
 * @param definitions its constants and its own function
 * @param fields its part of the state
 * @param start sets that state as if x had stood for ever
 * @param step runs one sample
 */
record CBlock(
    List<String> helpers,
    String definitions,
    List<String> fields,
    List<String> start,
    List<String> step) {

  /** Returns a block under a name that no other block of its model has. */
  static CBlock of(Block block, String name) {
    String own = "state->" + name;
    if (block instanceof Curve curve) {
      return curve(curve, name);
    }
    if (block instanceof Rational filter) {
      return filter(filter.b(), filter.a(), filter.steady(1), name);
    }
    if (block instanceof Taps taps) {
      return filter(taps.g(), new double[] {1}, taps.steady(1), name);
    }
    if (block instanceof Delay delay) {
      int rows = delay.rows();
      return rows == 0
          ? new CBlock(List.of(), "", List.of(), List.of(), List.of())
          : new CBlock(
              List.of("fill", "delay"),
              "",
              List.of("double " + name + "[" + rows + "];", "long " + name + "_oldest;"),
              List.of("fill(" + own + ", " + rows + ", x);", own + "_oldest = 0;"),
              List.of("x = delay(" + own + ", &" + own + "_oldest, " + rows + ", x);"));
    }
    List<String> scalar = List.of("double " + name + ";");
    if (block instanceof Backlash play) {
      return new CBlock(
          List.of("backlash"),
          "",
          scalar,
          List.of(own + " = x;"),
          List.of("x = " + own + " = backlash(" + own + ", " + play.width() / 2 + ", x);"));
    }
    if (block instanceof RateLimit limit) {
      return new CBlock(
          List.of("rate_limit"),
          "",
          scalar,
          List.of(own + " = x;"),
          List.of("x = " + own + " = rate_limit(" + own + ", " + limit.perRow() + ", x);"));
    }
    if (block instanceof Integrator) {
      return new CBlock(
          List.of(), "", scalar, List.of(own + " = 0.0;"), List.of("x = " + own + " += x;"));
    }
    throw new UsageException(
        "the block " + BlockJson.fields(block).get("type") + " has no form in C");
  }

  /** The filter runs on the distance from its first input, which keeps a slow pole exact. */
  private static CBlock filter(double[] b, double[] a, double gain, String name) {
    int size = Math.max(b.length, a.length);
    String own = "state->" + name;
    return new CBlock(
        List.of("fill", "filter"),
        CText.array(name + "_b", Arrays.copyOf(b, size))
            + CText.array(name + "_a", Arrays.copyOf(a, size))
            + "static const double "
            + name
            + "_gain = "
            + gain
            + ";\n",
        List.of("double " + name + "[" + size + "];", "double " + name + "_level;"),
        List.of(
            "fill(" + own + ", " + size + ", 0.0);",
            own + "_level = x;",
            "x *= " + name + "_gain;"),
        List.of(
            String.format(
                Locale.ROOT,
                "x = filter(%1$s_b, %1$s_a, %2$d, %3$s, x - %3$s_level) + %1$s_gain * %3$s_level;",
                name,
                size - 1,
                own)));
  }

  private static CBlock curve(Curve curve, String name) {
    Basis basis = curve.basis();
    String sum = basis.family() + "(" + name + "_c, " + basis.terms() + ", ";
    boolean bounded = basis.scaled() || basis.local();
    String body = "    return " + sum + "input);\n";
    if (bounded) {
      double low = basis.scaled() ? basis.low() : -1;
      double high = basis.scaled() ? basis.high() : 1;
      // Outside its range the curve is straight, so any two points there give its slope.
      double[] at = curve.at(low - (high - low) / 2, low, high, high + (high - low) / 2);
      body =
          """
              const double low = %s, high = %s;
              const double slope_below = %s, slope_above = %s;
              double x = 2.0 * (input - low) / (high - low) - 1.0;
              return %sclamp(x)) + (x - clamp(x)) * (x < 0.0 ? slope_below : slope_above);
          """
              .formatted(low, high, at[1] - at[0], at[3] - at[2], sum);
    }
    List<String> call = List.of("x = " + name + "(x);");
    return new CBlock(
        bounded ? List.of("clamp", basis.family()) : List.of(basis.family()),
        CText.array(name + "_c", curve.c())
            + "\nstatic double "
            + name
            + "(double input)\n{\n"
            + body
            + "}\n",
        List.of(),
        call,
        call);
  }
}
