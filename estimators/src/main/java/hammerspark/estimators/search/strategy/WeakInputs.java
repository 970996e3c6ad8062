package hammerspark.estimators.search.strategy;

import hammerspark.estimators.blocks.Chain;
import hammerspark.estimators.blocks.Curve;
import hammerspark.estimators.blocks.Delay;
import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.blocks.Rational;
import hammerspark.estimators.moments.Records;
import hammerspark.estimators.numerics.Vectors;
import hammerspark.estimators.priors.SmallEffect;
import hammerspark.estimators.refinement.Refinement;
import hammerspark.estimators.refinement.Solution;
import hammerspark.estimators.search.Poles;
import hammerspark.estimators.search.Space;
import java.util.Arrays;
import java.util.Optional;

/**
 * The inputs that move, but that the search has left out. No record shows that an input does
 * nothing at all. So each gets a plain lag whose gain is shrunk towards zero, and has a deviation.
 *
 * @param inputs their places
 */
public record WeakInputs(Space space, int[] inputs) {
  /** Finds those of a solution. */
  public static WeakInputs of(Space space, Solution solution) {
    return new WeakInputs(
        space,
        Arrays.stream(space.inputs())
            .filter(input -> solution.blocks().input(input).idle())
            .toArray());
  }

  /** Returns a solution with these inputs in it, refined closely on some records. */
  public Optional<Solution> addedTo(Solution solution, Records records) {
    OutputModel model = solution.model();
    // They are taken to act as slowly as the slowest of the others.
    double rows =
        Arrays.stream(model.active())
            .mapToDouble(input -> model.input(input).span(space.sample().longest()))
            .max()
            .orElseThrow();
    Rational lag = Poles.unitGain(new double[] {1, 1 / rows - 1});
    double widest = Vectors.deviation(space.sum(model));
    OutputModel start = model;
    for (int input : inputs) {
      start =
          start.withInput(
              input,
              Chain.of(
                  new Curve(space.line(input), new double[2]),
                  new Delay(space.shortestDelay(input)),
                  lag));
    }
    return space
        .refinement()
        .over(records)
        .believing(
            Arrays.stream(inputs)
                .mapToObj(input -> new SmallEffect(input, widest, /* adapts= */ true))
                .toList())
        .refine(solution.continuing(start).withOnlySlopesOf(inputs), Refinement.Depth.FINE);
  }
}
