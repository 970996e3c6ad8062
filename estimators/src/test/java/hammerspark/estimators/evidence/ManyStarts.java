package hammerspark.estimators.evidence;

import hammerspark.estimators.Samples;
import hammerspark.estimators.kernels.TunedCorrelated;
import hammerspark.estimators.moments.Problem;
import hammerspark.estimators.numerics.Matrices;
import hammerspark.estimators.numerics.Vectors;
import hammerspark.estimators.simulation.Bench;
import hammerspark.estimators.simulation.Excitation;
import hammerspark.estimators.simulation.Given;
import hammerspark.estimators.simulation.InputSignal;
import hammerspark.estimators.simulation.Nonlinearity;
import hammerspark.estimators.simulation.Rig;
import hammerspark.estimators.simulation.Run;
import hammerspark.estimators.simulation.Scenario;
import hammerspark.estimators.simulation.Streams;
import hammerspark.estimators.simulation.Trial;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Measures how far KOP ends above the best optimum that a grid of starts, random ones and the truth
 * reach.
 */
public final class ManyStarts {
  private ManyStarts() {}

  /** Returns a run of the paper's study, at each of its four SNRs in turn. */
  static Trial paper(int run) {
    return Samples.paper(List.of(10, 20, 50, 100).get(run % 4), run);
  }

  /** Returns a run of the plant in docs/studies/length.conf. */
  static Trial firstOrder(String input, int samples, int run) {
    InputSignal signal = InputSignal.parse(input);
    Run drawn =
        new Bench.OfRig(
                new Scenario(1, samples, 30, signal, 1, Nonlinearity.parse("legendre:3"), 0, 0),
                Rig.PAPER,
                new Given(
                    Excitation.of(signal),
                    new double[] {0.2, 1, 0.6},
                    new double[] {0, 0.25},
                    new double[] {1, -0.75},
                    0.2))
            .draw(new Streams(7, input, run));
    Trial part = drawn.parts().get(0);
    return new Trial(
        drawn.experiment(),
        part.linearBlock(),
        part.g(),
        Arrays.copyOf(part.c(), 5),
        part.inputs(),
        part.f(),
        drawn.noiseVariance());
  }

  static double gap(Trial trial) {
    Problem problem = Problem.of(trial.experiment(), Samples.PAPER);
    Evidence evidence = Evidence.of(problem.form(), new TunedCorrelated());
    EvidenceSearch search = new EvidenceSearch(evidence, Samples.PAPER.basis());
    Evaluation found = search.run().point();
    double spread = Math.sqrt(Matrices.quadratic(evidence.roughness().variance(), found.c()));
    double level = Vectors.dot(problem.moments().means(), found.c());
    List<double[]> starts = new ArrayList<>();
    starts.add(
        Vectors.scaled(Vectors.norm(trial.g()) / Math.sqrt(trial.noiseVariance()), trial.c()));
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
            .flatMap(c -> Stream.of(0.0, 2.5).map(logit -> evidence.at(c, new double[] {logit})))
            .mapToDouble(start -> search.descend(start).point().value())
            .min()
            .orElseThrow();
  }

  /**
   * Prints, for each kind of record, the largest gap of 2,000 runs and how many are above 0.01 and
   * 2.
   */
  public static void main(String[] arguments) {
    print("paper", ManyStarts::paper);
    for (String input : List.of("uniform", "steps:10", "coloured")) {
      print(input, run -> firstOrder(input, 100, run));
    }
  }

  static void print(String name, IntFunction<Trial> trials) {
    double[] gaps =
        IntStream.range(0, 2000).parallel().mapToDouble(run -> gap(trials.apply(run))).toArray();
    System.out.printf(
        Locale.ROOT,
        "%s %.3f %d %d%n",
        name,
        Arrays.stream(gaps).max().orElseThrow(),
        Arrays.stream(gaps).filter(gap -> gap > 0.01).count(),
        Arrays.stream(gaps).filter(gap -> gap > 2).count());
  }
}
