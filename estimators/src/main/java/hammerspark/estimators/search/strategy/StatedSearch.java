package hammerspark.estimators.search.strategy;

import hammerspark.estimators.blocks.Block;
import hammerspark.estimators.blocks.Chain;
import hammerspark.estimators.blocks.Delay;
import hammerspark.estimators.blocks.Noise;
import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.numerics.Filters;
import hammerspark.estimators.numerics.Vectors;
import hammerspark.estimators.priors.Stated;
import hammerspark.estimators.refinement.Solution;
import hammerspark.estimators.search.Poles;
import hammerspark.estimators.search.starts.Extension;
import hammerspark.estimators.search.starts.Extensions;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Goes from the candidates of a free search to the best model of the form that the user has stated.
 */
record StatedSearch(Searcher free, Stated stated) {
  /** The shares of the lag with which the poles of one lag, or of two, start. */
  private static final double[][] SHARES = {{1}, {0.75, 0.25}};

  /** Returns that model, if some start leads to one. */
  Optional<Refined> from(List<Solution> candidates) {
    Searcher bound = new Searcher(free.space().stating(stated), free.trace());
    free.trace().note("searching for a model of the stated form");
    List<Solution> starts =
        candidates.stream()
            .flatMap(found -> bound.refined(found, reshaped(found.model())).stream())
            .flatMap(this::withFurtherBlocks)
            .flatMap(start -> bound.refined(start, start.model()).stream())
            .filter(start -> stated.admits(start.blocks()))
            .toList();
    return bound.best(starts).map(bound::settle).map(found -> new Refined(bound, found));
  }

  /**
   * Gives each input the stated poles, with the lag that it has, and a dead time within the stated
   * range.
   */
  private OutputModel reshaped(OutputModel found) {
    int poles = stated.process().poles();
    OutputModel model = poles > 0 ? found.opened() : found;
    for (int input : model.active()) {
      Chain chain = model.input(input);
      int delay = chain.delay();
      if (poles > 0) {
        Chain filter = chain.filter();
        int rows = free.space().sample().longest();
        double[] step =
            Vectors.scaled(1 / filter.steady(1), Vectors.runningSums(filter.impulse(rows)));
        int late =
            IntStream.range(0, rows)
                .filter(row -> step[row] > 1 - Math.exp(-1))
                .findFirst()
                .orElse(rows - 1);
        double lag = chain.integrates() ? rows / 4.0 : Math.max(1, late);
        double[] a =
            Filters.product(
                Arrays.stream(SHARES[poles - 1])
                    .mapToObj(share -> new double[] {1, -Math.exp(-1 / (share * lag))})
                    .toList());
        chain =
            Chain.of(
                chain.curve().orElseThrow(),
                new Delay(delay),
                Poles.unitGain(a)
                    .times(chain.only(Block::linear).steady(1) * (chain.integrates() ? lag : 1)));
      }
      int least =
          Math.max(
              free.space().shortestDelay(input),
              (int) stated.earliest() + (stated.earliest() > 0 ? 1 : 0));
      int held =
          stated.admits(model.withInput(input, chain))
              ? delay
              : (int) Math.max(least, Math.min(delay, Math.ceil(stated.latest()) + 1));
      model = model.withInput(input, chain.has(Delay.class) ? chain.with(new Delay(held)) : chain);
    }
    return model;
  }

  /** Adds the first block that a model lacks, and then the others. */
  private Stream<Solution> withFurtherBlocks(Solution from) {
    List<String> lacking = stated.lacking(from.blocks());
    if (lacking.isEmpty()) {
      return Stream.of(from);
    }
    Searcher plain = free.withoutNoise();
    Stream<Solution> grown =
        Extensions.named(lacking.get(0))
            .map(
                extension ->
                    extension.groups(free.space(), from).stream()
                        .flatMap(
                            group ->
                                free
                                    .around(from)
                                    .refineBest(
                                        "start",
                                        group.stream()
                                            .map(start -> Extension.attempt(from, start))
                                            .toList(),
                                        1)
                                    .stream()))
            .orElseGet(
                () ->
                    plain.refined(from, from.model().withNoise(Noise.WHITE)).stream()
                        .flatMap(new LoopSearch(plain)::from));
    return grown
        .filter(found -> stated.lacking(found.blocks()).size() < lacking.size())
        .flatMap(this::withFurtherBlocks);
  }
}
