package hammerspark.jobs.report;

import hammerspark.estimators.blocks.Loop;
import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.figures.Load;
import hammerspark.estimators.figures.OperatingPoint;
import hammerspark.estimators.figures.StepTest;
import hammerspark.estimators.numerics.Vectors;
import hammerspark.jobs.tables.StoredModel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** What the report draws and says of one input of a model with a loop. */
final class LoopCurves {
  private static final int OPERATING_POINTS = 17;
  private static final int POINTS = 161;

  private LoopCurves() {}

  /**
   * Returns the operating points along the input's span, those at both ends of each other input
   * that the loop sees, and the loop's curves.
   */
  static Map<String, Object> of(StoredModel stored, StepTest test) {
    OutputModel model = stored.blocks();
    double[] step = stored.inputs().get(test.input()).step();
    Map<String, Object> drawn = new LinkedHashMap<>();
    drawn.put("middle", OperatingPoint.of(model, test, step[1]));
    drawn.put(
        "along",
        Arrays.stream(Vectors.grid(step[0], step[2], OPERATING_POINTS))
            .mapToObj(value -> OperatingPoint.of(model, test, value))
            .toList());
    drawn.put(
        "across",
        Arrays.stream(model.active())
            .filter(other -> other != test.input() && model.loopSees(other))
            .mapToObj(other -> across(stored, test, other))
            .toList());
    Loop loop = model.loop().orElseThrow();
    if (loop.sees(Loop.LEVEL)) {
      drawn.put("level", Load.of(model, test, Loop.LEVEL, POINTS));
    }
    if (loop.sees(Loop.RATE)) {
      drawn.put("rate", Load.of(model, test, Loop.RATE, POINTS));
    }
    return drawn;
  }

  private static Map<String, Object> across(StoredModel stored, StepTest test, int other) {
    double[] step = stored.inputs().get(other).step();
    List<OperatingPoint> ends = new ArrayList<>();
    for (double value : new double[] {step[0], step[2]}) {
      double[] levels = test.levels().clone();
      levels[other] = value;
      ends.add(
          OperatingPoint.of(
              stored.blocks(),
              new StepTest(test.input(), levels, test.to()),
              stored.inputs().get(test.input()).step()[1]));
    }
    return Map.of("input", other, "from", step[0], "to", step[2], "ends", ends);
  }
}
