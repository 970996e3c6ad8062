package hammerspark.estimators.pipeline;

import hammerspark.estimators.blocks.Blocks;
import hammerspark.estimators.findings.EarlyAnswer;
import hammerspark.estimators.findings.Runaway;
import hammerspark.estimators.findings.UnlikeHalves;
import hammerspark.estimators.model.Code;
import hammerspark.estimators.model.Finding;
import hammerspark.estimators.model.SimulationError;
import hammerspark.estimators.model.UnidentifiableException;
import hammerspark.estimators.moments.Records;
import hammerspark.estimators.moments.Sample;
import hammerspark.estimators.posterior.Disagreement;
import hammerspark.estimators.posterior.InputMoves;
import hammerspark.estimators.posterior.Jackknife;
import hammerspark.estimators.posterior.Rival;
import hammerspark.estimators.priors.SlowPoles;
import hammerspark.estimators.refinement.Solution;
import hammerspark.estimators.search.Criterion;
import hammerspark.estimators.search.Shape;
import hammerspark.estimators.search.Space;
import hammerspark.estimators.search.strategy.Candidates;
import hammerspark.estimators.search.strategy.Refined;
import hammerspark.estimators.search.strategy.WeakInputs;
import hammerspark.estimators.validation.Judge;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * All that is chosen about some records: the rows to trust, the blocks and the noise. Every
 * estimator takes its structure from it.
 *
 * @param candidates of every structure that is allowed
 * @param tried all structures that were refined, also those that gained too little
 * @param upset the explanation with upsets or without them, whichever has lost
 * @param disobeyed whether a stretch that no model explains has stayed, as the answer to a move
 * @param quiet whether the chosen model was seen to leave only white noise, which spares some tests
 */
record Choice(
    Screened screened,
    Candidates candidates,
    Refined chosen,
    List<Solution> tried,
    List<Rival> upset,
    boolean disobeyed,
    boolean quiet) {
  /**
   * The test for misfit sees an effect that is worth about so many rows of the noise. What it can
   * miss must be under half of a slight error.
   */
  private static final double MISSED_ROWS = 40;

  /**
   * An upset has a start, an end and a size. At a lone level the input has given the first two, and
   * a cliff has a size too.
   */
  private static final int UNKNOWNS_OF_AN_UPSET = 3;

  /**
   * Chooses on all rows, and without those that seem to be upsets. Rows are left out only if that
   * has more evidence, so a richer structure gets its turn to explain them.
   */
  static Choice of(Screened screened) {
    Choice whole = judged(screened);
    Choice lone = screened.withoutLoneLevel().map(without -> whole.or(without, 0)).orElse(whole);
    // An upset would have called for a noise model.
    boolean calm = whole.quiet && whole.chosen.space().constraints().noise();
    Choice choice =
        lone.screened.equals(screened) && !calm
            ? screened
                .withoutUpsets()
                .map(without -> lone.or(without, UNKNOWNS_OF_AN_UPSET))
                .orElse(lone)
            : lone;
    screened.source().trace().note("chosen: %s", Shape.of(choice.chosen.solution()));
    return choice;
  }

  /**
   * Where the blocks may not hold the plant, loops and plain linear models get their turn. If none
   * of them holds it either, the evidence means little, since it takes the errors for noise. Then
   * the simplest candidate leads, and each richer one must clearly run better on held-out rows.
   */
  private static Choice judged(Screened screened) {
    List<Solution> tried = new ArrayList<>();
    Judge judge = screened.judge();
    boolean quiet = quiet(screened);
    Candidates all = screened.candidates().grown(tried, quiet);
    Refined best = all.equals(screened.candidates()) ? screened.best() : judge.best(all.evidence());
    quiet &= best.equals(screened.best());
    if (!quiet && best.space().constraints().blocks() == Blocks.AUTO && doubtful(best, screened)) {
      all = all.withLoops(tried);
      Refined favourite = judge.best(all.evidence());
      best =
          judge.impartial() && (favourite.equals(best) || doubtful(favourite, screened))
              ? simplest(all, favourite, judge)
              : favourite;
    }
    return new Choice(screened, all, best, tried, List.of(), /* disobeyed= */ false, quiet);
  }

  /**
   * Returns the simplest candidate that no other clearly beats. Under a large drift none can do so
   * clearly. So one that is shown to be wrong does not displace a favourite that is not, if every
   * part of the record agrees on that favourite, or if it runs better and hides nothing.
   */
  private static Refined simplest(Candidates all, Refined favourite, Judge judge) {
    Refined simplest = judge.simplest(all.prices());
    boolean stays =
        !simplest.equals(favourite)
            && ((!favourite.mayHideMisfit() && judge.odds(simplest, favourite) < 1)
                || Jackknife.of(favourite, judge).filter(Jackknife::tight).isPresent())
            && !favourite.misfits(/* closedLoop= */ false)
            && simplest.misfits(/* closedLoop= */ false);
    return stays ? favourite : simplest;
  }

  /**
   * Tells whether the Hammerstein model of an open loop settles, and leaves white errors that the
   * inputs do not explain. A further block could then add nothing that matters.
   */
  private static boolean quiet(Screened screened) {
    Refined model = screened.best();
    Space space = model.space();
    Solution solution = model.solution();
    double noise = solution.meanSquare();
    double response = space.independent().variance() - noise;
    return screened.candidates().all().size() == 1
        && !screened.source().feedback().any()
        && !model.whitened()
        && !new SlowPoles(space.sample().longest()).in(model.model())
        && MISSED_ROWS * noise / space.worth(solution)
            < Math.pow(Disagreement.SLIGHT / 2, 2) * response
        && !doubtful(model, screened);
  }

  /**
   * Tells whether a model's errors may be more than noise: they are most of y, or the inputs
   * explain them. A model that may hide them from that test counts too.
   */
  private static boolean doubtful(Refined model, Screened screened) {
    return model.mayHideMisfit()
        || screened
            .judge()
            .heldOut(model)
            .filter(error -> error.fit() < SimulationError.WEAK)
            .isPresent()
        || model.misfits(screened.source().feedback().any());
  }

  /**
   * Returns the better of this choice and that without some upsets, each of which costs a part with
   * some unknowns.
   */
  private Choice or(Screened without, int unknowns) {
    int upsets = without.omissions().stretches(Code.UPSET).size();
    if (upsets == 0) {
      // They are too many to leave out. That is worth saying, unless a further block has explained
      // them.
      return chosen.model().alike(without.best().model()) ? judged(without) : this;
    }
    Choice other = judged(without);
    Criterion criterion = other.candidates.criterion();
    // On the same rows, the two differ by no chance. What this one misses in the others counts
    // beyond two deviations of a sum of squares.
    Solution own = best(criterion);
    double sameRows =
        other
            .chosen
            .space()
            .withSensorStep(0)
            .refinement()
            .evaluate(own.continuing(own.model()).movingOnly())
            .map(seen -> criterion.misfit(seen.meanSquare()) + criterion.price(own))
            .orElse(Double.NEGATIVE_INFINITY);
    double allRows =
        criterion.score(own) - 2 * Math.sqrt(2.0 * (double) without.omissions().rows(Code.UPSET));
    double byEvidence =
        criterion.score(other.best(criterion))
            + upsets * criterion.priceOfPart(unknowns)
            - Math.max(sameRows, allRows);
    // No evidence speaks for an upset against a plant that answers one move in its own way. At a
    // lone level the move is the very cause that is suspected.
    double answer = unknowns == 0 ? 0 : oddsOfAnswer(other);
    double worse = Math.max(byEvidence, Rival.lead(answer));
    screened.source().trace().note("%s upsets, by %.1f", worse < 0 ? "*" : " ", -worse);
    return worse < 0
        ? other.doubting(this, Rival.odds(-worse), /* disobeyed= */ false)
        : doubting(other, Rival.odds(worse), /* disobeyed= */ byEvidence < 0);
  }

  /** Only a record that is too long for one sample gets other rows, and it has moves to spare. */
  private double oddsOfAnswer(Choice without) {
    Sample whole = chosen.space().sample(), rest = without.chosen.space().sample();
    return whole.rows() != rest.rows()
        ? 0
        : InputMoves.of(without.chosen.model(), whole).stream()
            .mapToDouble(moves -> moves.oddsOfAnswer(whole, rest))
            .max()
            .orElse(0);
  }

  private Choice doubting(Choice loser, double odds, boolean disobeyed) {
    Finding doubt =
        Code.POOR_FIT.saying(
            "the record cannot tell a stretch in which y is far off from an upset, such as a trip;"
                + " take the inputs to those levels once more, or pick the rows with --when");
    Rival rival = Rival.of(loser.chosen.solution(), loser.chosen.space(), odds, doubt);
    return new Choice(screened, candidates, chosen, tried, List.of(rival), disobeyed, quiet);
  }

  private Solution best(Criterion criterion) {
    return criterion.best(candidates.all().stream().map(Refined::coloured).toList()).orElseThrow();
  }

  /** Returns the chosen blocks with their weak inputs, refined closely on some records. */
  Solution refinedOn(Records records) {
    return WeakInputs.of(chosen.space(), chosen.solution())
        .addedTo(chosen.solution(), records)
        .orElseThrow(
            () -> new UnidentifiableException(Code.NUMERICAL, "the model's output overflows"));
  }

  /** Returns the findings that hold for every model of these records. */
  List<Finding> findings(List<String> names) {
    // These tests need every error in full.
    Space space = chosen.space().withSensorStep(0);
    Optional<Solution> solution =
        space.refinement().evaluate(chosen.solution().continuing(chosen.solution().model()));
    // An output that comes early looks like one that moves the input.
    List<Finding> order =
        (quiet ? Optional.<Finding>empty() : EarlyAnswer.of(chosen, screened.source().feedback()))
            .map(List::of)
            .orElse(screened.source().feedback().findings(names));
    return Stream.of(
            order.stream(),
            screened.omissions().findings(names).stream(),
            screened.source().trace().findings().stream(),
            Stream.of(
                    Code.MISFIT.saying(
                        "y answers one of the few moves in a way that no block describes, unless"
                            + " that was an upset; repeat that move"))
                .filter(unused -> disobeyed),
            solution.flatMap(own -> Runaway.of(space, own)).stream(),
            solution.flatMap(own -> UnlikeHalves.of(space, own)).stream())
        .flatMap(findings -> findings)
        .toList();
  }
}
