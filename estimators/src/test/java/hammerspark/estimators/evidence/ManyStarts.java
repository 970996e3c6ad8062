package hammerspark.estimators.evidence;

import hammerspark.estimators.Samples;
import hammerspark.estimators.kernels.TunedCorrelated;
import hammerspark.estimators.model.Experiment;
import hammerspark.estimators.moments.Problem;
import hammerspark.estimators.numerics.Matrices;
import hammerspark.estimators.numerics.Vectors;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Measures how far KOP ends above the best optimum that a grid of starts and random ones reach. */
public final class ManyStarts {
  private ManyStarts() {}

  static double gap(Experiment experiment) {
    Problem problem = Problem.of(experiment, Samples.PAPER);
    Evidence evidence = Evidence.of(problem.form(), new TunedCorrelated());
    EvidenceSearch search = new EvidenceSearch(evidence, Samples.PAPER.basis());
    Evaluation found = search.run().point();
    double spread = Math.sqrt(Matrices.quadratic(evidence.roughness().variance(), found.c()));
    double level = Vectors.dot(problem.moments().means(), found.c());
    List<double[]> starts = new ArrayList<>();
    DoubleStream.of(-3, -1, -0.3, -0.05, 0, 0.05, 0.3, 1, 3)
        .forEach(
            other ->
                starts.add(Vectors.plus(found.c(), other * spread - level, Vectors.unit(5, 0))));
    Random random = new Random(1);
    IntStream.range(0, 4)
        .forEach(
            unused ->
                starts.add(Vectors.scaled(Vectors.norm(found.c()), Samples.normal(random, 5))));
    return found.value()
        - starts.stream()
            .flatMapToDouble(
                c ->
                    DoubleStream.of(0, 2.5)
                        .map(
                            logit ->
                                search
                                    .descend(evidence.at(c, new double[] {logit}))
                                    .point()
                                    .value()))
            .min()
            .orElseThrow();
  }

  /** Prints how many of 2,000 runs of the paper's study end more than 0.01 above. */
  public static void main(String[] arguments) {
    System.out.println(
        IntStream.range(0, 2000)
            .parallel()
            .filter(
                run ->
                    gap(Samples.paper(List.of(10, 20, 50, 100).get(run % 4), run).experiment())
                        > 0.01)
            .count());
  }
}
