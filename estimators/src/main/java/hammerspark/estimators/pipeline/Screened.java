package hammerspark.estimators.pipeline;

import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.findings.Feedback;
import hammerspark.estimators.findings.Names;
import hammerspark.estimators.findings.Usability;
import hammerspark.estimators.model.Code;
import hammerspark.estimators.model.UnidentifiableException;
import hammerspark.estimators.moments.Records;
import hammerspark.estimators.moments.Sample;
import hammerspark.estimators.screening.LoneLevel;
import hammerspark.estimators.screening.Omissions;
import hammerspark.estimators.screening.Screen;
import hammerspark.estimators.search.SearchTrace;
import hammerspark.estimators.search.Space;
import hammerspark.estimators.search.moves.Moves;
import hammerspark.estimators.search.starts.Straight;
import hammerspark.estimators.search.strategy.Candidates;
import hammerspark.estimators.search.strategy.Refined;
import hammerspark.estimators.search.strategy.Searcher;
import hammerspark.estimators.validation.Judge;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * Records without their false rows, and the Hammerstein models that vouch for the rest.
 *
 * @param best the one of those that the judge prefers
 */
record Screened(
    Source source,
    Records records,
    Omissions omissions,
    Candidates candidates,
    Judge judge,
    Refined best) {
  /** The model is fitted anew while the screen changes its verdict, but at most so many times. */
  private static final int ROUNDS = 3;

  /** It goes on from the last model if less than this share of the rows has changed sides. */
  private static final double SLIGHT = 0.1;

  /**
   * A lone level is left out only beside so many others. Fewer leave much of the range unseen, and
   * in a short step test every level is a lone one.
   */
  private static final int LEAST_LEVELS = 10;

  /** The records as they came, with what is asked and known of them. */
  record Source(Records raw, Request request, Feedback feedback, SearchTrace trace) {
    private Screened through(
        Screen screen, Omissions omissions, Function<Searcher, Candidates> search) {
      return searched(
          omissions.equals(Omissions.NONE) ? raw : raw.map(screen::apply), omissions, search);
    }

    private Screened searched(
        Records records, Omissions omissions, Function<Searcher, Candidates> search) {
      Space space = Space.of(records, request.constraints(), request.given(), feedback.instant());
      Usability.require(space.summary(), Names.ofInputs(space.summary().inputs().size()));
      trace.note("screening leaves out %d rows", omissions.rows());
      Candidates candidates = search.apply(new Searcher(space, trace));
      Judge judge = new Judge(candidates.scales().space(), feedback.any(), trace);
      return new Screened(
          this, records, omissions, candidates, judge, judge.best(candidates.evidence()));
    }
  }

  /** Fits without any suspect, lets that model clear some, and fits again until nothing changes. */
  static Screened of(Records raw, Request request) {
    Sample sample = Sample.of(raw);
    Sample cleared = request.screens() ? sample.map(Screen.SUSPICIOUS::applyKeepingHeld) : sample;
    Source source =
        new Source(
            raw,
            request,
            Feedback.of(sample, cleared, request.answersAtOnce())
                .knowing(request.stated().control()),
            new SearchTrace(request.traces()));
    if (!request.screens()) {
      return source.through(Screen.SUSPICIOUS, Omissions.NONE, Candidates::of);
    }
    Screened first;
    try {
      first = source.through(Screen.SUSPICIOUS, Screen.SUSPICIOUS.omissions(raw), Candidates::of);
    } catch (UnidentifiableException nothingLeft) {
      // The suspects were the record itself, as the two plateaus of a noise-free step are.
      first = source.through(Screen.SUSPICIOUS, Omissions.NONE, Candidates::of);
    }
    return first.settled(/* seeksUpsets= */ false);
  }

  /**
   * Returns the same records without the stretches in which y does not obey the inputs, if there
   * seem to be any.
   */
  Optional<Screened> withoutUpsets() {
    return attempt(() -> source.request().screens() ? settled(/* seeksUpsets= */ true) : this)
        .filter(other -> !other.equals(this));
  }

  /**
   * Returns the same records without a level that an input takes only once, if the model of all
   * other rows is far off there. The curve starts straight, so that it keeps nothing of the cliff.
   */
  Optional<Screened> withoutLoneLevel() {
    Space space = best.space();
    OutputModel model = best.solution().model();
    return LoneLevel.of(model, space.sample())
        .filter(unused -> source.request().screens())
        .filter(
            level -> {
              Searcher rest =
                  new Searcher(space.on(space.sample().map(level::apply)), new SearchTrace(false));
              return Straight.ifBent(model, rest.space())
                  .flatMap(
                      start ->
                          rest.refined(
                              best.solution(),
                              model.withInput(level.input(), start.input(level.input()))))
                  .map(start -> rest.settle(start, Moves.ofChain(level.input())))
                  .filter(found -> enoughLevels(rest.space(), found.blocks(), level.input()))
                  .filter(found -> level.upsets(found.model(), space.sample()))
                  .isPresent();
            })
        .flatMap(
            level ->
                attempt(
                    () ->
                        source.searched(
                            records.map(level::apply),
                            omissions.plus(records.reduce(level::omissions, Omissions::plus)),
                            Candidates::of)));
  }

  /** The other levels must show where the curve leads, with two for each term. */
  private static boolean enoughLevels(Space rest, OutputModel model, int input) {
    int terms = model.input(input).curve().orElseThrow().basis().terms();
    return rest.summary().input(input).levels().size() >= Math.max(LEAST_LEVELS, 2 * terms);
  }

  /** Leaving rows out may leave too few for a model. */
  private static Optional<Screened> attempt(Supplier<Screened> search) {
    try {
      return Optional.of(search.get());
    } catch (UnidentifiableException nothingLeft) {
      return Optional.empty();
    }
  }

  private Screened settled(boolean seeksUpsets) {
    Screened screened = this;
    for (int round = 0; round < ROUNDS; round++) {
      Refined leader = screened.best;
      Space space = leader.space();
      Optional<OutputModel> witness =
          seeksUpsets
              ? UpsetWitness.of(leader, screened.candidates.lead(), source.feedback().any())
              : Optional.of(leader.model());
      if (witness.isEmpty()) {
        return this;
      }
      Screen screen =
          new Screen(
              witness.get(),
              space.sample().pooled() && space.constraints().offset(),
              space.constraints().asksForOutputCurve(),
              seeksUpsets);
      Omissions found = screen.omissions(source.raw());
      if (found.equals(screened.omissions)
          || (seeksUpsets && found.rows(Code.UPSET) + found.rows(Code.MISFIT) == 0)) {
        return found.equals(screened.omissions) ? screened : this;
      }
      // A few rows more or less leave the model where it is. Many may have hidden the response,
      // and so may an upset that the first model has bent to. Where it costs little, the first
      // model gets a fresh start in any case.
      boolean slight =
          Math.abs(found.rows() - screened.omissions.rows())
                  < SLIGHT * (double) space.sample().rows()
              && (round > 0 || (!seeksUpsets && space.costly()));
      screened =
          source.through(screen, found, slight ? screened.candidates::resumed : Candidates::of);
    }
    return screened;
  }
}
