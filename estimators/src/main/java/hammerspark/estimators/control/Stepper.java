package hammerspark.estimators.control;

import hammerspark.estimators.blocks.Backlash;
import hammerspark.estimators.blocks.Block;
import hammerspark.estimators.blocks.Delay;
import hammerspark.estimators.blocks.Linearisation;
import hammerspark.estimators.blocks.Loop;
import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.blocks.RateLimit;
import hammerspark.estimators.numerics.Filters;
import hammerspark.estimators.numerics.Loops;
import hammerspark.estimators.numerics.Vectors;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/** Runs a model one row at a time, from a steady start, so that a controller can answer it. */
final class Stepper {
  private final OutputModel model;
  private final List<DoubleUnaryOperator> chains = new ArrayList<>();
  private final List<DoubleUnaryOperator> delays = new ArrayList<>();

  /** The last outputs of an inner loop, the latest first. */
  private final double[] past;

  Stepper(OutputModel model, double[] levels) {
    this.model = model;
    for (int input = 0; input < levels.length; input++) {
      DoubleUnaryOperator chain = DoubleUnaryOperator.identity();
      double level = levels[input];
      for (Block block : model.input(input).blocks()) {
        chain = chain.andThen(of(block, level));
        level = block.integrates() ? 0 : block.steady(level);
      }
      chains.add(chain);
      delays.add(of(new Delay(model.input(input).delay()), levels[input]));
    }
    past =
        model
            .loop()
            .map(
                loop -> {
                  double steady = loop.steady(model.steadySum(levels), levels);
                  return IntStream.rangeClosed(0, loop.states())
                      .mapToDouble(age -> loop.integrates() ? -age * steady : steady)
                      .toArray();
                })
            .orElse(new double[0]);
  }

  private static DoubleUnaryOperator of(Block block, double level) {
    double[] state = {level};
    if (block instanceof Backlash play) {
      return x ->
          state[0] = Math.min(Math.max(state[0], x - play.width() / 2), x + play.width() / 2);
    }
    if (block instanceof RateLimit limit) {
      return x ->
          state[0] = Math.min(Math.max(x, state[0] - limit.perRow()), state[0] + limit.perRow());
    }
    if (!block.linear()) {
      return block::steady;
    }
    Linearisation filter = block.linearised(level);
    double[] inputs = Vectors.filled(filter.delay() + filter.b().length, level);
    double[] outputs =
        Vectors.filled(filter.a().length, block.integrates() ? 0 : block.steady(level));
    return x -> {
      push(inputs, x);
      push(outputs, 0);
      outputs[0] =
          Loops.BEST.dot(filter.b(), 0, inputs, filter.delay(), filter.b().length)
              - Vectors.dot(filter.a(), outputs);
      return outputs[0];
    };
  }

  private static void push(double[] latestFirst, double value) {
    System.arraycopy(latestFirst, 0, latestFirst, 1, latestFirst.length - 1);
    latestFirst[0] = value;
  }

  /** Returns the output of the next row, given its inputs. */
  double step(double[] inputs) {
    double sum =
        IntStream.range(0, inputs.length)
            .mapToDouble(input -> chains.get(input).applyAsDouble(inputs[input]))
            .sum();
    return model.offset()
        + model
            .loop()
            .map(
                loop -> {
                  double[] late =
                      IntStream.range(0, inputs.length)
                          .mapToDouble(input -> delays.get(input).applyAsDouble(inputs[input]))
                          .toArray();
                  double[] z = loop.signals(0, late);
                  z[Loop.LEVEL] = (past[0] - loop.centres()[Loop.LEVEL]) / loop.spans()[Loop.LEVEL];
                  z[Loop.RATE] =
                      (past[0] - past[1] - loop.centres()[Loop.RATE]) / loop.spans()[Loop.RATE];
                  double[] a = loop.integrates() ? Filters.multiply(loop.a(), 1, -1) : loop.a();
                  push(past, sum + loop.feedback(z) - Loops.BEST.dot(a, 1, past, 0, a.length - 1));
                  return past[0];
                })
            .orElseGet(() -> model.output().steady(sum));
  }
}
