package hammerspark.estimators.posterior;

import hammerspark.estimators.basis.Basis;
import hammerspark.estimators.blocks.Blocks;
import hammerspark.estimators.blocks.Chain;
import hammerspark.estimators.blocks.Curve;
import hammerspark.estimators.blocks.Ensemble;
import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.model.Code;
import hammerspark.estimators.numerics.Vectors;
import hammerspark.estimators.priors.SlowPoles;
import hammerspark.estimators.refinement.Attempt;
import hammerspark.estimators.refinement.Refinement;
import hammerspark.estimators.refinement.Solution;
import hammerspark.estimators.search.Bases;
import hammerspark.estimators.search.Criterion;
import hammerspark.estimators.search.Responses;
import hammerspark.estimators.search.SearchTrace;
import hammerspark.estimators.search.Space;
import hammerspark.estimators.search.Walk;
import hammerspark.estimators.search.moves.Moves;
import hammerspark.estimators.search.starts.Extension;
import hammerspark.estimators.search.starts.Extensions;
import hammerspark.estimators.search.starts.PlainLags;
import hammerspark.estimators.search.strategy.Candidates;
import hammerspark.estimators.search.strategy.Refined;
import hammerspark.estimators.search.strategy.Searcher;
import hammerspark.estimators.search.strategy.WeakInputs;
import hammerspark.estimators.validation.Judge;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Gathers the explanations that fit a record nearly as well as the chosen model, and weighs them by
 * their evidence.
 */
public record Rivals(Candidates candidates, Judge judge, Refined chosen) {
  /** The terms of a spline that can turn within a tenth of its range. */
  private static final int FINE = 18;

  /**
   * Returns the posterior.
   *
   * @param found the chosen solution, refined closely and with its weak inputs
   * @param others rivals on other rows
   * @param names what messages call the inputs
   */
  public Posterior weighed(Solution found, List<Rival> others, List<String> names) {
    Disturbance disturbance = Disturbance.of(chosen.model(), chosen.space().sample());
    List<Rival> alternatives =
        Stream.of(
                otherCandidates(),
                noGain(disturbance),
                fasterPlant(disturbance).stream(),
                OtherInput.of(chosen, names),
                furtherBlocks(),
                plainBlocks().stream(),
                TurningCurve.of(chosen),
                others.stream())
            .flatMap(rivals -> rivals)
            .toList();
    Posterior near = NearbyShapes.of(chosen, found);
    // These ask how well the chosen explanation is known, each in its own way.
    List<Rival> variants =
        Stream.of(
                Jackknife.of(chosen, judge)
                    .flatMap(refits -> refits.beside(near.rivals().get(0).models()))
                    .stream(),
                freeCurves().stream(),
                disturbance.rival(chosen.solution(), chosen).stream())
            .flatMap(rivals -> rivals)
            .toList();
    return withWeakInputs(near.against(variants).against(alternatives));
  }

  /**
   * A small basis takes a curve to be known between the levels of its input. A fine spline leaves
   * that to the prior, and counts as much.
   */
  private Optional<Rival> freeCurves() {
    Space space = chosen.space();
    OutputModel model = chosen.solution().model();
    OutputModel free = model;
    for (int input : model.active()) {
      Chain chain = model.input(input);
      Curve curve = chain.curve().orElseThrow();
      Bases bases =
          Bases.over(space.through(chain.aheadOfCurve(), input), space, chosen.solution());
      if (!curve.straight() && bases.any() && space.constraints().curvesAreFree()) {
        free =
            free.withInput(
                input,
                chain.with(
                    curve.in(bases.lay(Basis.natural(Math.max(FINE, curve.basis().terms()))))));
      }
    }
    return Optional.of(free)
        .filter(other -> !other.equals(model))
        .flatMap(other -> chosen.searcher().refined(chosen.solution(), other))
        .map(
            found ->
                Rival.of(
                    found,
                    space,
                    1,
                    Code.POOR_FIT.saying(
                        "the record cannot tell this curve from others that agree with it at the"
                            + " levels which the input took; step the input through more levels")));
  }

  /** Those that lost before the judge. */
  private Stream<Rival> otherCandidates() {
    Criterion criterion = candidates.criterion();
    Solution own = candidates.weighed(chosen).orElse(chosen.solution());
    return candidates.all().stream()
        .filter(other -> !other.equals(chosen))
        .flatMap(
            other ->
                candidates.weighed(other).stream()
                    .map(weighed -> criterion.behind(weighed, own))
                    .filter(behind -> behind < Criterion.HOPELESS)
                    .map(
                        behind ->
                            Rival.of(
                                other.solution(),
                                other.space(),
                                Rival.odds(behind) * judge.odds(other, chosen),
                                NearbyShapes.doubt(chosen.model(), other.model()))));
  }

  /**
   * A further block that may hide misfit can have learnt a few moves by heart, whatever its
   * evidence. Each move is then one vote for it, and halves the odds of the Hammerstein model.
   */
  private Optional<Rival> plainBlocks() {
    if (!chosen.mayHideMisfit() || chosen.space().constraints().blocks() != Blocks.AUTO) {
      return Optional.empty();
    }
    double moves =
        InputMoves.of(chosen.model(), chosen.space().sample()).stream()
            .mapToDouble(InputMoves::count)
            .max()
            .orElse(0);
    Refined plain = candidates.lead();
    return Optional.of(
        Rival.of(
            plain.solution(),
            plain.space(),
            Math.pow(2, -moves),
            NearbyShapes.doubt(chosen.model(), plain.model())));
  }

  /** y is only the disturbance, and noise that may wander. */
  private Stream<Rival> noGain(Disturbance disturbance) {
    Searcher searcher = candidates.scales();
    return disturbance.beside(searcher.withoutInputs(), searcher.space()).stream()
        .map(
            fitted -> {
              Searcher cleared = fitted.cleared(searcher);
              Solution nothing = cleared.settle(cleared.withoutInputs(), List.of(Moves.NOISE));
              double odds =
                  Rival.odds(
                      candidates.criterion().score(nothing)
                          + fitted.count()
                          - Collections.min(candidates.evidence().values()));
              return new Rival(
                  new Ensemble.Group(nothing.model(), List.of(), odds),
                  Code.NO_RELATION.saying(
                      "no relation between u and y was shown: the record cannot tell the response"
                          + " from something that trends, wanders or cycles by itself; check the"
                          + " columns, and make clear steps in the inputs at irregular times"));
            });
  }

  /**
   * Slow poles or a resonance may have stood in for the disturbance. So the search also starts
   * afresh beside it, from plain lags.
   */
  private Optional<Rival> fasterPlant(Disturbance disturbance) {
    Searcher searcher = chosen.searcher();
    Space space = chosen.space();
    if (disturbance.cycle().isEmpty()
        && !new SlowPoles(space.sample().longest()).in(chosen.model())) {
      return Optional.empty();
    }
    OutputModel lead = candidates.lead().model();
    OutputModel plain = PlainLags.of(space, lead, input -> lead.input(input).delay(), 2);
    return space
        .refinement()
        .evaluate(Attempt.of(plain, false))
        .flatMap(start -> disturbance.beside(start, space))
        .flatMap(
            fitted -> {
              Searcher cleared = fitted.cleared(searcher);
              return cleared
                  .space()
                  .refinement()
                  .refine(
                      Attempt.of(fitted.plant(fitted.both().model()), false),
                      Refinement.Depth.ROUGH)
                  .map(cleared::settle);
            })
        .filter(
            found ->
                found.blocks().inputs().stream()
                    .noneMatch(chain -> Responses.outlasts(chain, space.sample())))
        .flatMap(found -> disturbance.rival(found, chosen));
  }

  /**
   * The blocks that the user's choice of structure has kept out. Only those that promise to win are
   * refined.
   */
  private Stream<Rival> furtherBlocks() {
    Space space = chosen.space();
    Solution own = chosen.solution();
    Walk walk = new Walk(space, space.around(own), new SearchTrace(false));
    return Extensions.ALL.stream()
        .filter(unused -> space.constraints().blocks() != Blocks.AUTO)
        .flatMap(
            extension -> {
              Solution found =
                  walk.step(
                      own,
                      "start",
                      extension.near(space, own).stream()
                          .map(start -> Extension.attempt(own, start))
                          .toList());
              return found.equals(own)
                  ? Stream.empty()
                  : Stream.of(
                      Rival.of(
                          found,
                          space,
                          Rival.odds(walk.criterion().behind(found, own)),
                          Code.STRUCTURE.formatted(
                              "%s would lower the squared error by about %.0f %%; give --structure"
                                  + " auto",
                              extension.name(),
                              100 * (1 - found.meanSquare() / own.meanSquare()))));
            });
  }

  /**
   * Gives the rivals of the chosen structure the model's weak inputs, each with its own deviation.
   */
  private Posterior withWeakInputs(Posterior posterior) {
    Ensemble.Group own = posterior.rivals().get(0).models();
    List<Rival> rivals = new ArrayList<>(posterior.rivals());
    for (int input : WeakInputs.of(chosen.space(), chosen.solution()).inputs()) {
      Chain chain = own.centre().input(input);
      chain
          .curve()
          .ifPresent(
              line -> {
                double[] deviations =
                    new Ensemble(List.of(own.weighing(1)))
                        .deviations(model -> model.input(input).curve().orElseThrow().c());
                Chain moved =
                    chain.with(new Curve(line.basis(), Vectors.plus(line.c(), 1, deviations)));
                rivals.replaceAll(
                    rival -> {
                      OutputModel centre = rival.models().centre();
                      if (!centre.input(input).idle()
                          || centre.active().length == 0
                          || !centre.structure().equals(own.centre().structure())) {
                        return rival;
                      }
                      List<Ensemble.Step> steps =
                          new ArrayList<>(
                              rival.models().map(model -> model.withInput(input, chain)).steps());
                      steps.add(new Ensemble.Step(centre.withInput(input, moved), 1));
                      return new Rival(
                          new Ensemble.Group(centre.withInput(input, chain), steps, rival.odds()),
                          rival.doubt());
                    });
              });
    }
    return new Posterior(rivals);
  }
}
