package hammerspark.estimators.search.strategy;

import hammerspark.estimators.blocks.Blocks;
import hammerspark.estimators.blocks.Noise;
import hammerspark.estimators.model.SimulationError;
import hammerspark.estimators.model.UnidentifiableException;
import hammerspark.estimators.numerics.Vectors;
import hammerspark.estimators.priors.Stated;
import hammerspark.estimators.refinement.Solution;
import hammerspark.estimators.search.Criterion;
import hammerspark.estimators.search.starts.Extensions;
import hammerspark.estimators.search.starts.Straight;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * The models that the search offers, in no order.
 *
 * <p>If the blocks can describe the plant, the fit with a noise model is the most exact. If they
 * cannot, the noise model takes the signal, and a fit without it runs better. That one's curve may
 * in turn have learnt the record's few large moves by heart, so a straight line is offered too.
 *
 * @param scales the search whose likelihood suits the record, and so weighs them all
 * @param lead the best Hammerstein model that may have a noise model
 * @param white the best one without, if the lead has one or the sensor is coarse
 */
public record Candidates(
    Searcher scales, Refined lead, Optional<Refined> white, List<Refined> all) {

  /** Rows that change the mean square by this factor may have misled a search, however few. */
  private static final double MATTERED = 1.5;

  /** Searches for Hammerstein models, from KOP's starts. */
  public static Candidates of(Searcher searcher) {
    searcher.trace().note("searching for a Hammerstein model");
    Solution lead = new HammersteinSearch(searcher).run(Optional.empty());
    return of(
        new Refined(searcher, lead),
        plain -> {
          try {
            return Optional.of(
                new HammersteinSearch(plain)
                    .run(plain.refined(lead, lead.model().withNoise(Noise.WHITE))));
          } catch (UnidentifiableException onlyWithNoise) {
            return Optional.empty();
          }
        });
  }

  /**
   * Goes on from these models, on slightly different rows of the same records. If those rows matter
   * much, the search begins anew.
   */
  public Candidates resumed(Searcher searcher) {
    searcher.trace().note("going on from the models so far");
    Solution plain = white.orElse(lead).solution();
    return searcher
        .refined(lead.solution(), lead.model())
        .filter(
            again ->
                Math.abs(Math.log(again.meanSquare() / lead.solution().meanSquare()))
                    < Math.log(MATTERED))
        .map(
            again ->
                of(
                    new Refined(searcher, searcher.settle(again)),
                    other ->
                        other
                            .refined(plain, plain.model().withNoise(Noise.WHITE))
                            .map(other::settle)))
        .orElseGet(() -> of(searcher));
  }

  private static Candidates of(Refined lead, Function<Searcher, Optional<Solution>> search) {
    Searcher searcher = lead.searcher();
    // Rounding to a step has the variance step^2 / 12. Where a noise model predicts y more closely,
    // or a free run leaves little else, the errors are the sensor's steps and a plain likelihood
    // would learn them.
    double left = Vectors.deviation(Vectors.present(lead.residual()));
    double step = lead.space().sample().sensorStep(left);
    boolean coarse = 12 * Math.min(lead.solution().meanSquare(), left * left / 2) < step * step;
    if (!coarse
        && !(lead.whitened()
            && (100 * (1 - left / Math.sqrt(lead.space().independent().variance()))
                    < SimulationError.WEAK
                || lead.misfits(/* closedLoop= */ false)))) {
      return new Candidates(searcher, lead, Optional.empty(), List.of(lead));
    }
    Searcher plain =
        new Searcher(coarse ? lead.space().withSensorStep(step) : lead.space(), searcher.trace())
            .withoutNoise();
    plain.trace().note("searching without a noise model");
    Optional<Refined> white = search.apply(plain).map(found -> Refined.ofWhite(plain, found));
    // That search may have found a valley which the first one missed.
    Refined best =
        white
            .map(Refined::coloured)
            .filter(other -> !coarse && searcher.better(lead.solution(), other).equals(other))
            .flatMap(other -> searcher.refined(other, other.model()))
            .map(start -> new Refined(searcher, searcher.settle(start)))
            .orElse(lead);
    return new Candidates(
        coarse && white.isPresent() ? plain : searcher,
        best,
        white,
        Stream.of(Optional.of(best), white, white.flatMap(Candidates::straightened))
            .flatMap(Optional::stream)
            .toList());
  }

  private static Optional<Refined> straightened(Refined bent) {
    return Straight.ifBent(bent.solution().model(), bent.space())
        .flatMap(
            start -> {
              Searcher linear = bent.searcher().with(bent.space().constraints().withBasis(null, 2));
              linear.trace().note("searching with straight curves");
              return linear
                  .refined(bent.solution(), start)
                  .map(found -> Refined.ofWhite(linear, linear.settle(found)));
            });
  }

  /**
   * Returns the candidates of the structure that is asked for.
   *
   * @param tried where every structure that is refined is noted
   * @param quiet whether the lead leaves nothing to explain
   */
  public Candidates grown(List<Solution> tried, boolean quiet) {
    Blocks blocks = lead.space().constraints().blocks();
    if (blocks == Blocks.HAMMERSTEIN) {
      return this;
    }
    Function<Refined, List<Solution>> growth =
        from -> {
          StructureSearch search =
              new StructureSearch(from.searcher(), tried, quiet && blocks == Blocks.AUTO);
          return blocks == Blocks.AUTO
              ? search.richer(from.solution(), Extensions.ALL)
              : List.of(search.required(from.solution()));
        };
    List<Refined> grown = new ArrayList<>();
    if (scales.equals(lead.searcher())) {
      growth.apply(lead).forEach(found -> grown.add(new Refined(scales, found)));
    }
    // Further blocks may have explained the coloured noise away.
    if (grown.stream().allMatch(Refined::whitened)) {
      white.ifPresent(
          from ->
              growth
                  .apply(from)
                  .forEach(found -> grown.add(Refined.ofWhite(from.searcher(), found))));
    }
    if (blocks == Blocks.AUTO) {
      grown.addAll(0, all);
    }
    return new Candidates(scales, lead, white, grown);
  }

  /** Returns the same candidates, with those whose inputs share their poles, in a loop or not. */
  public Candidates withLoops(List<Solution> tried) {
    Searcher plain = white.orElse(lead).searcher().withoutNoise();
    Stream<Refined> integrating =
        all.stream()
            .filter(
                one ->
                    one.model().integrates()
                        && one.model()
                            .structure()
                            .equals(Blocks.HAMMERSTEIN.label() + "+integrator"));
    List<Solution> bases =
        Stream.concat(Stream.of(white.orElse(lead)), integrating.limit(1))
            .flatMap(
                one -> plain.refined(one.solution(), one.model().withNoise(Noise.WHITE)).stream())
            .toList();
    List<Solution> found = bases.stream().flatMap(new LoopSearch(plain)::from).toList();
    tried.addAll(found);
    return new Candidates(
        scales,
        lead,
        white,
        Stream.concat(all.stream(), found.stream().map(one -> Refined.ofWhite(plain, one)))
            .toList());
  }

  /**
   * Returns the best model of a stated form that a search from some candidate, or from the lead,
   * can reach.
   */
  public Optional<Refined> stated(Stated stated, Refined chosen) {
    return new StatedSearch(lead.searcher(), stated)
        .from(Stream.of(chosen.coloured(), lead.solution()).distinct().toList());
  }

  /** Returns the same candidates with one more. */
  public Candidates with(Refined other) {
    return new Candidates(
        scales, lead, white, Stream.concat(all.stream(), Stream.of(other)).toList());
  }

  /** Returns the score of each candidate, all by one criterion. Less is better. */
  public Map<Refined, Double> evidence() {
    Criterion criterion = criterion();
    Map<Refined, Double> scores = new LinkedHashMap<>();
    all.forEach(
        one ->
            scores.put(one, weighed(one).map(criterion::score).orElse(Double.POSITIVE_INFINITY)));
    return scores;
  }

  /**
   * Returns the price of each candidate, which says how much it has chosen, whatever its errors
   * are.
   */
  public Map<Refined, Double> prices() {
    Criterion criterion = criterion();
    Map<Refined, Double> prices = new LinkedHashMap<>();
    all.forEach(one -> prices.put(one, criterion.price(one.solution())));
    return prices;
  }

  /**
   * Returns the criterion of the {@link #evidence}. The closest candidate says best how the noise
   * correlates.
   */
  public Criterion criterion() {
    return scales
        .space()
        .around(
            all.stream()
                .flatMap(one -> weighed(one).stream())
                .min(Comparator.comparingDouble(Solution::meanSquare))
                .orElse(lead.solution()));
  }

  /** Returns a candidate as the scales see it. */
  public Optional<Solution> weighed(Refined one) {
    if (scales.space().constraints().noise()) {
      return Optional.of(one.coloured());
    }
    return scales
        .space()
        .refinement()
        .evaluate(one.solution().continuing(one.model().withNoise(Noise.WHITE)).movingOnly());
  }
}
