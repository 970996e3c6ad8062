package hammerspark.jobs.export;

import hammerspark.estimators.blocks.Delay;
import hammerspark.estimators.blocks.Loop;
import hammerspark.estimators.blocks.LoopTerm;
import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.numerics.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** A model's loop in C. It has a dead time of its own for each input that it sees. */
final class CLoop {
  private CLoop() {}

  /** Returns the loop under a name that no other block of its model has. */
  static CBlock of(OutputModel model, Loop loop, String name) {
    double[] centres = loop.centres();
    List<String> helpers = new ArrayList<>(List.of("add", "clamp", "fill", "loop"));
    List<String> fields = new ArrayList<>(List.of("real " + name + "[" + 2 * loop.states() + "];"));
    List<String> start = new ArrayList<>(List.of("real z[" + centres.length + "] = {0};"));
    List<String> step = new ArrayList<>(start);
    for (int input : Arrays.stream(model.active()).filter(model::loopSees).toArray()) {
      CBlock late = CBlock.of(new Delay(model.input(input).delay()), name + "_u" + input);
      int place = Loop.INPUTS + input;
      List<String> before = List.of("x = state->inputs[" + input + "];");
      List<String> after =
          List.of(
              "z["
                  + place
                  + "] = (x - "
                  + CText.number(centres[place])
                  + ") / "
                  + CText.number(loop.spans()[place])
                  + ";");
      helpers.addAll(late.helpers());
      fields.addAll(late.fields());
      Stream.of(before, late.start(), after).forEach(start::addAll);
      Stream.of(before, late.step(), after).forEach(step::addAll);
    }
    String arguments = "(&" + name + ", state->" + name + ", z, sum);";
    start.add("x = loop_start" + arguments);
    step.add("x = loop_step" + arguments);
    return new CBlock(helpers, constants(loop, name), fields, start, step);
  }

  private static String constants(Loop loop, String name) {
    List<double[]> table = new ArrayList<>();
    for (LoopTerm term : loop.terms()) {
      table.addAll(
          List.of(
              new double[] {term.factor(), term.weights().length, term.shift()},
              term.direction(),
              term.weights()));
    }
    // C has no empty arrays.
    table.add(new double[1]);
    return CText.array(name + "_pulls", loop.pulls())
        + CText.array(name + "_centres", loop.centres())
        + CText.array(name + "_spans", loop.spans())
        + CText.array(name + "_table", Vectors.joined(table))
        + """
        static const loop %1$s = {
            %2$s, %3$s, %4$s, %5$s, %6$s, %7$s, %8$s,
            %1$s_pulls, %1$s_centres, %1$s_spans, %1$s_table
        };
        """
            .formatted(
                name,
                loop.states(),
                loop.centres().length,
                loop.terms().size(),
                loop.integrates() ? Loop.RATE : Loop.LEVEL,
                CText.number(loop.bias()),
                CText.number(loop.size()),
                CText.number(Vectors.sum(loop.a())));
  }
}
