package hammerspark.estimators.pipeline;

import hammerspark.estimators.findings.Feedback;
import hammerspark.estimators.findings.Names;
import hammerspark.estimators.findings.Usability;
import hammerspark.estimators.model.UnidentifiableException;
import hammerspark.estimators.moments.Records;
import hammerspark.estimators.moments.Sample;
import hammerspark.estimators.screening.Omissions;
import hammerspark.estimators.screening.Screen;
import hammerspark.estimators.search.SearchTrace;
import hammerspark.estimators.search.Space;
import hammerspark.estimators.validation.Judge;
import java.util.function.Function;

/**
 * Records without their false rows, and the Hammerstein models that vouch for the rest.
 *
 * @param best the one of those that the judge prefers
 */
record Screened(
    Records records, Omissions omissions, Finalists finalists, Judge judge, Refined best) {
  /** The model is fitted anew while the screen changes its verdict, but at most so many times. */
  private static final int ROUNDS = 3;

  /** It goes on from the last model if less than this share of the rows has changed sides. */
  private static final double SLIGHT = 0.1;

  /** Fits without any suspect, lets that model clear some, and fits again until nothing changes. */
  static Screened of(Records raw, Request request, Feedback feedback, SearchTrace trace) {
    Fitter fitter = new Fitter(raw, request, feedback, trace);
    if (!request.screens()) {
      return fitter.through(Screen.SUSPICIOUS, Omissions.NONE, Finalists::of);
    }
    Screened screened;
    try {
      screened =
          fitter.through(Screen.SUSPICIOUS, omissions(Screen.SUSPICIOUS, raw), Finalists::of);
    } catch (UnidentifiableException nothingLeft) {
      // The suspects were the record itself, as the two plateaus of a noise-free step are.
      screened = fitter.through(Screen.SUSPICIOUS, Omissions.NONE, Finalists::of);
    }
    boolean misfit = false;
    for (int round = 0; round < ROUNDS; round++) {
      Sample sample = screened.best.space().sample();
      UpsetWitness witness =
          misfit
              ? new UpsetWitness(screened.best.model(), true)
              : UpsetWitness.of(screened.best, feedback.any());
      misfit = witness.misfit();
      Screen screen =
          new Screen(
              witness.model(),
              sample.pooled() && request.constraints().offset(),
              request.constraints().allowsOutputCurve(),
              !misfit);
      Omissions omissions = omissions(screen, raw);
      if (omissions.equals(screened.omissions)) {
        break;
      }
      // A few rows more or less leave the model where it is. Many may have hidden the response.
      boolean slight =
          Math.abs(omissions.rows() - screened.omissions.rows()) < SLIGHT * (double) sample.rows()
              && witness.model().equals(screened.best.model());
      screened =
          fitter.through(screen, omissions, slight ? screened.finalists::resumed : Finalists::of);
    }
    return screened;
  }

  static Omissions omissions(Screen screen, Records records) {
    return records.reduce(screen::omissions, Omissions::plus);
  }

  private record Fitter(Records raw, Request request, Feedback feedback, SearchTrace trace) {
    Screened through(Screen screen, Omissions omissions, Function<Searcher, Finalists> search) {
      Records records = omissions.equals(Omissions.NONE) ? raw : raw.map(screen::apply);
      Space space = Space.of(records, request.constraints(), request.given(), feedback.instant());
      Usability.require(space.summary(), Names.ofInputs(space.summary().inputs().size()));
      trace.note("screening leaves out %d rows", omissions.rows());
      Finalists finalists = search.apply(new Searcher(space, trace));
      Judge judge = new Judge(space, feedback.any(), trace);
      return new Screened(records, omissions, finalists, judge, judge.best(finalists.all()));
    }
  }
}
