package hammerspark.jobs.fitting;

import static java.util.Objects.requireNonNull;

import hammerspark.estimators.Estimators;
import hammerspark.estimators.PreparedRecords;
import hammerspark.estimators.methods.Estimator;
import hammerspark.estimators.model.Code;
import hammerspark.estimators.model.Fit;
import hammerspark.estimators.model.Normalisation;
import hammerspark.estimators.model.Structure;
import hammerspark.estimators.moments.Problem;
import hammerspark.estimators.moments.Records;
import hammerspark.estimators.simulation.Run;
import hammerspark.jobs.study.Cell;
import hammerspark.jobs.study.Entrant;
import hammerspark.jobs.study.Study;
import hammerspark.jobs.tables.Column;
import hammerspark.jobs.tables.FitStatus;
import hammerspark.jobs.tables.Fits;
import hammerspark.jobs.tables.SignalTables;
import hammerspark.jobs.tables.TableRow;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;

/** Makes the experiments of a study from their numbers, and fits and scores them. */
public final class StudyFitter {
  private final Study study;

  /** The names of the entrants that are told the same, and so share their work. */
  private final Map<Entrant, List<String>> teams = new LinkedHashMap<>();

  private final Map<String, Estimator> estimators = new HashMap<>();

  /** Looks the estimators up, in the class loader of the calling task. */
  public StudyFitter(Study study) {
    this.study = study;
    for (Entrant entrant : study.entrants()) {
      estimators.put(entrant.name(), Estimators.named(entrant.estimator()));
      teams
          .computeIfAbsent(new Entrant("", "", entrant.settings()), unused -> new ArrayList<>())
          .add(entrant.name());
    }
  }

  /**
   * Returns the rows of the fits table for one experiment.
   *
   * @param handed rows of {@link Estimates#TABLE} from a plant and estimators that ran elsewhere
   */
  public List<TableRow> fit(long index, List<TableRow> handed) {
    List<TableRow> estimates = new ArrayList<>(handed);
    estimates.removeIf(Answers::ofPlant);
    Cell cell = study.cellOf(index);
    TableRow shared =
        StudyTables.identity(study, index)
            .set(Fits.OUTPUT, SignalTables.Y.name())
            .set(Fits.INPUTS, StudyTables.inputs(study, index).stream().map(Column::name).toList());
    Run run;
    try {
      run = Answers.run(study, index, handed);
    } catch (IllegalArgumentException overflow) {
      List<String> names =
          Stream.concat(
                  study.estimators().stream(),
                  estimates.stream().map(row -> row.text(Fits.ESTIMATOR)))
              .toList();
      return FittingStage.failures(
          shared, names, Code.NUMERICAL.saying("the simulation failed: " + overflow.getMessage()));
    }
    double[][] ranges = new double[cell.told().size()][];
    // An input's last row reaches no output.
    Arrays.setAll(ranges, input -> run.experiment().range(input, run.experiment().rows() - 1));
    if (ranges.length == 1) {
      shared.set(Fits.U_MIN, ranges[0][0]).set(Fits.U_MAX, ranges[0][1]);
    }
    Scoring scoring = new Scoring(cell, run);
    List<TableRow> rows = new ArrayList<>();
    teams.forEach(
        (team, names) ->
            rows.addAll(
                FittingStage.rows(
                    shared,
                    names,
                    () ->
                        cell.blind()
                            ? blind(team, cell, run, shared)
                            : told(team, index, run, ranges, scoring),
                    scoring::score)));
    if (teams.size() > 1) {
      rows.sort(Comparator.comparing(row -> study.estimators().indexOf(row.text(Fits.ESTIMATOR))));
    }
    for (TableRow estimate : estimates) {
      TableRow row =
          FittingStage.rows(
                  shared,
                  List.of(estimate.text(Fits.ESTIMATOR)),
                  () -> unused -> scoring.withFigures(Estimates.fit(estimate, cell)),
                  scoring::score)
              .get(0);
      rows.add(row.set(Fits.SECONDS, FitStatus.failed(row) ? null : estimate.get(Fits.SECONDS)));
    }
    return rows;
  }

  private Function<String, Fit> blind(Entrant team, Cell cell, Run run, TableRow shared) {
    PreparedRecords prepared =
        team.blind(cell).prepare(Records.of(run.experiment()), shared.texts(Fits.INPUTS));
    return name -> prepared.fit(requireNonNull(estimators.get(name)));
  }

  private Function<String, Fit> told(
      Entrant team, long index, Run run, double[][] ranges, Scoring scoring) {
    Cell cell = study.cellOf(index);
    List<Structure> structures = new ArrayList<>();
    for (int input = 0; input < ranges.length; input++) {
      Structure given = team.told(cell.told().get(input));
      boolean scaled = given.basis().local() || cell.bench().inputs().get(input).ranged();
      structures.add(
          scaled && ranges[input][0] < ranges[input][1]
              ? given.withBasis(given.basis().over(ranges[input][0], ranges[input][1]))
              : given);
    }
    Problem problem =
        team.posed(Problem.ofInputs(Records.of(run.experiment()), structures), cell)
            .withSeed(cell.streams(study.seed(), study.runOf(index)).seedFor("estimator"));
    var unused = problem.moments();
    return name ->
        scoring.withFigures(
            Estimators.fit(requireNonNull(estimators.get(name)), problem)
                .normalised(Normalisation.FIRST));
  }
}
