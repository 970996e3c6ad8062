package hammerspark.estimators.search.strategy;

import hammerspark.estimators.blocks.Chain;
import hammerspark.estimators.blocks.Noise;
import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.model.Code;
import hammerspark.estimators.model.UnidentifiableException;
import hammerspark.estimators.priors.SlowPoles;
import hammerspark.estimators.refinement.Attempt;
import hammerspark.estimators.refinement.Refinement;
import hammerspark.estimators.refinement.Solution;
import hammerspark.estimators.search.Space;
import hammerspark.estimators.search.Walk;
import hammerspark.estimators.search.moves.Moves;
import hammerspark.estimators.search.starts.KopLadder;
import hammerspark.estimators.search.starts.KopStart;
import hammerspark.estimators.search.starts.LagStart;
import hammerspark.estimators.search.starts.PlainLags;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Finds the Hammerstein model, from KOP's. Each input is then taken anew, on what the others leave.
 */
record HammersteinSearch(Searcher searcher) {
  /** KOP's taps are realised at rising orders, until so many in a row are no better. */
  private static final int PATIENCE = 2;

  private Space space() {
    return searcher.space();
  }

  /**
   * Returns the best model.
   *
   * @param known a model that another search has found, to start from as well
   * @throws UnidentifiableException if the records allow none
   */
  Solution run(Optional<Solution> known) {
    Solution found = fromKop(known);
    if (!new SlowPoles(space().sample().longest()).in(found.blocks())
        || !space().constraints().curvesAreFree()) {
      return found;
    }
    // A bent curve and a slow pole can prop each other up and follow drift, so that neither can go
    // alone.
    OutputModel plain =
        PlainLags.of(space(), found.model(), input -> found.blocks().input(input).delay(), 2);
    return space()
        .refinement()
        .refine(
            Attempt.of(
                plain.withNoise(space().constraints().noise() ? Moves.SLOW_NOISE : Noise.WHITE),
                false),
            Refinement.Depth.ROUGH)
        .map(start -> searcher.better(found, searcher.settle(start)))
        .orElse(found);
  }

  private Solution fromKop(Optional<Solution> known) {
    int[] inputs = space().inputs();
    Solution nothing = searcher.withoutInputs();
    if (inputs.length == 1) {
      return ofOneInput(known, nothing, inputs[0]);
    }
    // Many inputs start one at a time, and each sees the later ones as noise, so it is taken twice.
    Optional<Solution> together =
        known.or(
            () ->
                space().joint()
                    ? lowOrder(
                        KopLadder.of(space(), nothing.model(), inputs).from(0), nothing, inputs)
                    : Optional.empty());
    Solution best = together.orElse(nothing);
    for (int round = together.isPresent() ? 1 : 0; round < 2; round++) {
      for (int input : inputs) {
        best = reconsidered(best, input);
      }
      best = searcher.refined(best, best.model()).orElse(best);
    }
    if (best.blocks().active().length == 0) {
      throw new UnidentifiableException(
          Code.NO_RELATION, "no relation between u and y: no input explains any of it");
    }
    return searcher.settle(best);
  }

  private Solution ofOneInput(Optional<Solution> known, Solution nothing, int input) {
    KopLadder ladder = KopLadder.of(space(), nothing.model(), input);
    Optional<Solution> lag = lag(ladder, nothing, input);
    return searcher
        .best(
            Stream.concat(known.stream(), added(ladder, lag, nothing, input).stream())
                .map(searcher::settle)
                .toList())
        .orElseThrow(this::tooLittle);
  }

  private Optional<Solution> lag(KopLadder ladder, Solution others, int input) {
    return LagStart.addedTo(others.model(), ladder)
        .flatMap(
            start ->
                space()
                    .refinement()
                    .refine(
                        others.continuing(start).withFreeState(false).movingOnly(input),
                        Refinement.Depth.ROUGH));
  }

  private UnidentifiableException tooLittle() {
    return new UnidentifiableException(
        Code.TOO_FEW_ROWS,
        "too few rows: those that can be used, of "
            + space().summary().outputs()
            + ", cannot fix a transfer function");
  }

  /**
   * Returns the best of a model as it is, without an input, and with that input started afresh. The
   * last input stays.
   */
  private Solution reconsidered(Solution model, int input) {
    boolean idle = model.blocks().input(input).idle();
    Solution without =
        idle
            ? model
            : space()
                .refinement()
                .refine(
                    space().shared(model, model.model().withInput(input, Chain.IDLE)),
                    Refinement.Depth.ROUGH)
                .orElse(model);
    Solution best =
        searcher
            .best(
                Stream.concat(
                        idle ? Stream.empty() : Stream.of(model),
                        added(
                            KopLadder.of(space(), without.model(), input),
                            Optional.empty(),
                            without,
                            input)
                            .stream())
                    .toList())
            // An input that does not gain even what a part costs is not worth a walk.
            .filter(with -> space().around(with).gains(with, without))
            .map(
                with ->
                    searcher.settle(
                        with,
                        Stream.concat(Stream.of(Moves.NOISE), Moves.ofChain(input).stream())
                            .toList()))
            .map(with -> searcher.better(without, with))
            .orElse(without);
    return best.blocks().active().length > 0 ? best : model;
  }

  /** Adds an input to a model that lacks it. */
  private Optional<Solution> added(
      KopLadder ladder, Optional<Solution> lag, Solution others, int input) {
    Optional<Solution> first =
        searcher.best(
            Stream.concat(realised(ladder.from(0), others, input).stream(), lag.stream()).toList());
    return first.map(
        found ->
            realised(ladder.beyond(found.blocks().input(input).delay()), others, input)
                .map(later -> searcher.better(found, later))
                .orElse(found));
  }

  private Optional<Solution> realised(List<KopStart> starts, Solution others, int input) {
    return lowOrder(starts, others, input)
        .map(
            low -> {
              Solution best = low;
              Walk walk = searcher.around(low);
              for (int order = 3, last = 2 + PATIENCE;
                  order <= Math.min(Space.HIGHEST_ORDER, last);
                  order++) {
                Solution next =
                    walk.step(
                        best,
                        "start",
                        attempts(others, models(starts, others, order), best.freeState(), input));
                last = next.equals(best) ? last : order + PATIENCE;
                best = next;
              }
              return best;
            });
  }

  /** Starts of order one and two are cheap and differ most, so the best of each kind is refined. */
  private Optional<Solution> lowOrder(List<KopStart> starts, Solution others, int... inputs) {
    Walk walk = new Walk(space(), space().independent(), searcher.trace());
    List<Solution> found = new ArrayList<>();
    for (List<OutputModel> models : List.of(models(starts, others, 1), models(starts, others, 2))) {
      space()
          .freeStates()
          .forEach(
              free ->
                  found.addAll(
                      walk.refineBest("start", attempts(others, models, free, inputs), 1)));
    }
    return searcher.best(found);
  }

  private List<OutputModel> models(List<KopStart> starts, Solution others, int order) {
    return starts.stream().map(start -> start.addedTo(others.model(), order, space())).toList();
  }

  private static List<Attempt> attempts(
      Solution others, List<OutputModel> models, boolean freeState, int... inputs) {
    return models.stream()
        .map(model -> others.continuing(model).withFreeState(freeState))
        .map(
            attempt ->
                attempt.movingOnly(
                    Arrays.stream(inputs)
                        .filter(input -> !attempt.model().input(input).idle())
                        .toArray()))
        .toList();
  }
}
