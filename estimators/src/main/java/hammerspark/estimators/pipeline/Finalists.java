package hammerspark.estimators.pipeline;

import hammerspark.estimators.blocks.Blocks;
import hammerspark.estimators.blocks.Noise;
import hammerspark.estimators.model.UnidentifiableException;
import hammerspark.estimators.refinement.Solution;
import hammerspark.estimators.search.Constraints;
import hammerspark.estimators.search.Shape;
import hammerspark.estimators.search.starts.Extensions;
import hammerspark.estimators.search.starts.Straight;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * The few Hammerstein models that go before the judge.
 *
 * <p>If the blocks can describe the plant, the fit with a noise model is the most exact. If they
 * cannot, the noise model takes the signal, and a fit without it runs better. That one's curve may
 * in turn have learnt the record's few large moves by heart, so a straight line gets its chance
 * too. A model with a slow pole comes after one that has been searched for with higher prices.
 *
 * @param lead the best model by the criterion
 * @param white the best one without a noise model, if the lead has one
 * @param straight the best linear one, if that is another
 * @param all those and the others, the most trusted first
 */
record Finalists(
    Refined lead, Optional<Refined> white, Optional<Refined> straight, List<Refined> all) {
  /** Searches from KOP's starts. */
  static Finalists of(Searcher searcher) {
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

  /** Returns the best one without a noise model, if there is one, and otherwise the lead. */
  Refined plain() {
    return white.orElse(lead);
  }

  /** Goes on from these models, on slightly different rows of the same records. */
  Finalists resumed(Searcher searcher) {
    searcher.trace().note("going on from the models so far");
    Solution plain = plain().solution();
    return searcher
        .refined(lead.solution(), lead.model())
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

  private static Finalists of(Refined lead, Function<Searcher, Optional<Solution>> search) {
    List<Refined> all = new ArrayList<>(withFaster(lead));
    if (!lead.whitened()) {
      return new Finalists(lead, Optional.empty(), Optional.empty(), all);
    }
    boolean coarse = lead.fitsRounding();
    Searcher plain =
        new Searcher(
                coarse
                    ? lead.space().withSensorStep(lead.space().sample().sensorStep())
                    : lead.space(),
                lead.searcher().trace())
            .withoutNoise();
    plain.trace().note("searching without a noise model");
    Optional<Refined> white = search.apply(plain).map(found -> new Refined(plain, found));
    Optional<Refined> straight = white.flatMap(Finalists::straightened);
    // Where the noise model has taken a slow part of the signal, a slow pole is what the record
    // calls for.
    boolean signalTaken = lead.strays();
    List<Refined> others =
        Stream.concat(
                white.stream()
                    .flatMap(one -> signalTaken ? Stream.of(one) : withFaster(one).stream()),
                straight.stream())
            .map(Refined::withColouredErrors)
            .toList();
    all.addAll(signalTaken || coarse ? 0 : all.size(), others);
    return new Finalists(lead, white, straight, all);
  }

  private static List<Refined> withFaster(Refined finalist) {
    if (!finalist.space().independent().slow(finalist.model())) {
      return List.of(finalist);
    }
    Searcher wary = finalist.searcher().wary();
    wary.trace().note("searching with higher prices, most of all for slow poles");
    // A bent curve and a slow pole can prop each other up, so that neither can go alone.
    Solution walked = wary.settle(finalist.solution());
    Solution faster =
        Optional.of(new Refined(wary, walked))
            .filter(Finalists::canStraighten)
            .flatMap(bent -> wary.refined(walked, Straight.of(walked.model(), wary.space())))
            .map(start -> wary.better(walked, wary.settle(start)))
            .orElse(walked);
    return Shape.of(faster).equals(Shape.of(finalist.solution()))
        ? List.of(finalist)
        : List.of(new Refined(wary, faster), finalist);
  }

  private static boolean canStraighten(Refined finalist) {
    Constraints constraints = finalist.space().constraints();
    return constraints.terms() == null && constraints.family() == null && !finalist.straight();
  }

  private static Optional<Refined> straightened(Refined bent) {
    if (!canStraighten(bent)) {
      return Optional.empty();
    }
    Searcher linear = bent.searcher().with(bent.space().constraints().withBasis(null, 2));
    linear.trace().note("searching with straight curves");
    return linear
        .refined(bent.solution(), Straight.of(bent.solution().model(), linear.space()))
        .map(start -> new Refined(linear, linear.settle(start)));
  }

  /**
   * Returns the finalists of the structure that is asked for.
   *
   * @param tried where every structure that is refined is noted
   */
  List<Refined> grown(List<Solution> tried) {
    Blocks blocks = lead.space().constraints().blocks();
    if (blocks == Blocks.HAMMERSTEIN) {
      return all;
    }
    boolean free = blocks == Blocks.AUTO;
    List<Refined> finalists = new ArrayList<>(free ? all : List.of());
    for (Refined from :
        Stream.of(Optional.of(lead), white, straight.filter(unused -> free))
            .flatMap(Optional::stream)
            .toList()) {
      StructureSearch search = new StructureSearch(from.searcher(), !from.equals(lead), tried);
      List<Solution> family =
          free
              ? search.grown(from.solution(), Extensions.ALL)
              : List.of(from.solution(), search.required(from.solution()));
      int own = family.indexOf(from.solution());
      List<Refined> ahead = finalists(from, family.subList(0, own));
      List<Refined> behind = finalists(from, family.subList(own + 1, family.size()));
      int place = finalists.stream().map(Refined::solution).toList().indexOf(from.solution());
      // An integrator also goes ahead of a wary search that could not do without the leak.
      place -= place > 0 && finalists.get(place - 1).leaksThoughWary() ? 1 : 0;
      finalists.addAll(Math.max(0, place), ahead);
      finalists.addAll(behind);
      // Further blocks may explain the coloured noise away.
      if (from.equals(lead)
          && Stream.concat(ahead.stream(), behind.stream()).anyMatch(one -> !one.whitened())) {
        break;
      }
    }
    return finalists;
  }

  private List<Refined> finalists(Refined from, List<Solution> grown) {
    return grown.stream()
        .map(found -> new Refined(from.searcher(), found))
        .map(finalist -> from.equals(lead) ? finalist : finalist.withColouredErrors())
        .toList();
  }
}
