package hammerspark.estimators.pipeline;

import hammerspark.estimators.findings.Feedback;
import hammerspark.estimators.findings.Names;
import hammerspark.estimators.findings.Usability;
import hammerspark.estimators.model.Code;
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
  static Screened of(
      Records raw, Request request, Feedback feedback, boolean seeksUpsets, SearchTrace trace) {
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
    boolean seeks = seeksUpsets;
    for (int round = 0; round < ROUNDS; round++) {
      Sample sample = screened.best.space().sample();
      UpsetWitness witness =
          seeks
              ? UpsetWitness.of(screened.best, screened.finalists.lead(), feedback.any())
              : new UpsetWitness(screened.best.model(), false);
      seeks &= !witness.misfit();
      Screen screen = screen(witness, screened.best.space(), seeks);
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

  private static Screen screen(UpsetWitness witness, Space space, boolean seeksUpsets) {
    return new Screen(
        witness.model(),
        space.sample().pooled() && space.constraints().offset(),
        space.constraints().allowsOutputCurve(),
        seeksUpsets);
  }

  /** Tells whether a model of any structure leaves upsets in some records. */
  static boolean seesUpsets(Refined model, Records raw, Feedback feedback) {
    UpsetWitness witness = UpsetWitness.of(model, model, feedback.any());
    Omissions omissions = omissions(screen(witness, model.space(), !witness.misfit()), raw);
    return omissions.rows(Code.UPSET) + omissions.rows(Code.MISFIT) > 0;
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
      Judge judge = new Judge(finalists.plain().space(), feedback.any(), trace);
      return new Screened(records, omissions, finalists, judge, judge.best(finalists.all()));
    }
  }
}
