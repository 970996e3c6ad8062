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
import hammerspark.estimators.numerics.Vectors;
import hammerspark.jobs.files.UsageException;
import hammerspark.jobs.tables.BlockJson;
import java.util.ArrayList;
import java.util.List;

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
      return filter(Sections.of(filter.b(), filter.a()), name);
    }
    if (block instanceof Taps taps) {
      return filter(new Sections(taps.g(), new double[0]), name);
    }
    if (block instanceof Delay delay) {
      int rows = delay.rows();
      return rows == 0
          ? new CBlock(List.of(), "", List.of(), List.of(), List.of())
          : new CBlock(
              List.of("fill", "delay"),
              "",
              List.of("real " + name + "[" + rows + "];", "long " + name + "_oldest;"),
              List.of("fill(" + own + ", " + rows + ", x);", own + "_oldest = 0;"),
              List.of("x = delay(" + own + ", &" + own + "_oldest, " + rows + ", x);"));
    }
    List<String> scalar = List.of("real " + name + ";");
    if (block instanceof Backlash play) {
      return new CBlock(
          List.of("backlash"),
          "",
          scalar,
          List.of(own + " = x;"),
          List.of(
              "x = "
                  + own
                  + " = backlash("
                  + own
                  + ", "
                  + CText.number(play.width() / 2)
                  + ", x);"));
    }
    if (block instanceof RateLimit limit) {
      return new CBlock(
          List.of("rate_limit"),
          "",
          scalar,
          List.of(own + " = x;"),
          List.of(
              "x = "
                  + own
                  + " = rate_limit("
                  + own
                  + ", "
                  + CText.number(limit.perRow())
                  + ", x);"));
    }
    if (block instanceof Integrator) {
      return new CBlock(
          List.of("fill", "add"),
          "",
          List.of("real " + name + "[2];"),
          List.of("fill(" + own + ", 2, 0);"),
          List.of("x = add(" + own + ", x);"));
    }
    throw new UsageException(
        "the block " + BlockJson.fields(block).get("type") + " has no form in C");
  }

  private static CBlock filter(Sections form, String name) {
    String own = "state->" + name;
    int count = form.taps().length;
    String taps = "taps(" + name + "_g, " + count + ", " + own + ", x)";
    List<String> helpers = new ArrayList<>(List.of("fill", "taps"));
    String definitions = CText.array(name + "_g", form.taps());
    List<String> fields = new ArrayList<>(List.of("real " + name + "[" + count + "];"));
    List<String> start = new ArrayList<>(List.of("fill(" + own + ", " + count + ", x);"));
    List<String> step = new ArrayList<>(List.of("x = " + taps + ";"));
    double gain = Vectors.sum(form.taps());
    if (form.count() > 0) {
      helpers.addAll(List.of("add", "sections"));
      definitions += CText.array(name + "_lags", form.lags());
      fields.add("real " + name + "_lags[" + form.lags().length + "];");
      start.add("fill(" + own + "_lags, " + form.lags().length + ", 0);");
      step.add(
          "x += sections("
              + name
              + "_lags, "
              + form.count()
              + ", "
              + own
              + "_lags, "
              + own
              + "["
              + (count - 1)
              + "]);");
    }
    for (int at = 0; at < form.lags().length; at += Sections.WIDTH) {
      start.add(own + "_lags[" + at + "] = x;");
      gain += form.lags()[at + 2];
    }
    start.add("x *= " + CText.number(gain) + ";");
    return new CBlock(helpers, definitions, fields, start, step);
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
              const real low = %s, high = %s;
              const real slope_below = %s, slope_above = %s;
              real x = 2 * (input - low) / (high - low) - 1;
              return %sclamp(x)) + (x - clamp(x)) * (x < 0 ? slope_below : slope_above);
          """
              .formatted(
                  CText.number(low),
                  CText.number(high),
                  CText.number(at[1] - at[0]),
                  CText.number(at[3] - at[2]),
                  sum);
    }
    List<String> call = List.of("x = " + name + "(x);");
    return new CBlock(
        bounded ? List.of("clamp", basis.family()) : List.of(basis.family()),
        CText.array(name + "_c", curve.c())
            + "\nstatic real "
            + name
            + "(real input)\n{\n"
            + body
            + "}\n",
        List.of(),
        call,
        call);
  }
}
