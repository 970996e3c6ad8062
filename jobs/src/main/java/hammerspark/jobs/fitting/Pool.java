package hammerspark.jobs.fitting;

import hammerspark.estimators.model.Experiment;
import hammerspark.estimators.model.HammersteinModel;
import hammerspark.estimators.model.SimulationError;
import hammerspark.estimators.moments.Census;
import hammerspark.estimators.moments.Records;
import hammerspark.estimators.selection.EstimatorSearch;
import hammerspark.jobs.input.Recording;
import hammerspark.jobs.storage.UsageException;
import hammerspark.jobs.tables.Fits;
import hammerspark.jobs.tables.TableRow;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.storage.StorageLevel;

/** Fits one model to many experiments. They stay on the executors, and only their sums travel. */
public final class Pool {
  /** The name of the pooled model in the fits table. */
  public static final String NAME = "pool";

  /** Sample times that differ by more than this share cannot share a model. */
  private static final double SAME_RATE = 0.02;

  private Pool() {}

  private record Member(String name, TableRow provenance) implements Serializable {
    double sampleTime() {
      return provenance.number(Fits.SAMPLE_TIME);
    }
  }

  /** Returns the rows of the pooled model. Experiments that are left out go to a sink as rows. */
  public static List<TableRow> fit(
      JavaRDD<Recording> recordings, RecordFitter fitter, Consumer<JavaRDD<TableRow>> leftOut) {
    JavaRDD<Recording> all =
        recordings
            .map(recording -> admitted(recording, fitter))
            .coalesce(recordings.context().defaultParallelism())
            .persist(StorageLevel.MEMORY_AND_DISK());
    try {
      leftOut.accept(
          all.filter(recording -> !recording.usable())
              .flatMap(recording -> fitter.fit(recording).iterator()));
      JavaRDD<Recording> members = all.filter(Recording::usable);
      long count = members.count();
      TableRow shared =
          new TableRow().set(Fits.EXPERIMENT, NAME).set(Fits.SOURCE, count + " experiments");
      if (count == 0) {
        return FittingStage.failures(shared, fitter.resolve(), "no experiment can be pooled");
      }
      shared.fillFrom(
          commonRate(
              members.map(
                  recording -> new Member(recording.name(), RecordFitter.provenance(recording)))));
      long absent = all.count() - count;
      List<String> warnings =
          absent == 0
              ? List.of()
              : List.of(
                  absent
                      + " of "
                      + (absent + count)
                      + " experiments were left out; their own rows say why");
      return rows(members, fitter, shared, warnings);
    } finally {
      all.unpersist();
    }
  }

  /** A small pool is fitted in one task, where a pass over it costs no Spark job. */
  private static List<TableRow> rows(
      JavaRDD<Recording> members, RecordFitter fitter, TableRow shared, List<String> warnings) {
    Training training = fitter.training();
    Records spread = new Spread(members.map(recording -> fittedPart(recording, training)));
    if (Census.of(spread).outputs() > EstimatorSearch.SMALL_POOL) {
      return fitter.rows(
          shared,
          spread,
          warnings,
          model ->
              inOrder(
                  members.map(recording -> validation(model, recording, training)),
                  SimulationError::plus));
    }
    return members
        .coalesce(1)
        .glom()
        .flatMap(
            all ->
                fitter
                    .rows(
                        shared,
                        Records.pooled(
                            all.stream()
                                .map(recording -> fittedPart(recording, training))
                                .toList()),
                        warnings,
                        model ->
                            all.stream()
                                .map(recording -> validation(model, recording, training))
                                .reduce(SimulationError.NONE, SimulationError::plus))
                    .iterator())
        .collect();
  }

  private static Experiment fittedPart(Recording recording, Training training) {
    return recording.experiment().slice(0, training.rowsOf(recording));
  }

  private static SimulationError validation(
      HammersteinModel model, Recording recording, Training training) {
    return RecordFitter.validation(
        model.withOffsetFor(fittedPart(recording, training)),
        recording.experiment(),
        training.rowsOf(recording));
  }

  /** With its own offset and start, a constant input tells nothing, and its transient is noise. */
  private static Recording admitted(Recording recording, RecordFitter fitter) {
    if (!recording.usable()) {
      return recording;
    }
    Census census = Census.of(Records.of(fittedPart(recording, fitter.training())));
    Map<String, String> settings = fitter.settings().describe();
    boolean steadyIsUseless =
        "on".equals(settings.get("offset")) && "unknown".equals(settings.get("initial"));
    if (census.outputs() == 0 || census.levels().size() < (steadyIsUseless ? 2 : 1)) {
      return recording.refused(
          "left out of the pool: "
              + (census.outputs() == 0 || census.levels().isEmpty()
                  ? "it has no complete row"
                  : "the input is constant"));
    }
    return recording;
  }

  private static TableRow commonRate(JavaRDD<Member> members) {
    JavaRDD<Member> timed = members.filter(member -> !Double.isNaN(member.sampleTime()));
    if (timed.isEmpty()) {
      return members.first().provenance();
    }
    Member fastest =
        inOrder(
            timed, (first, second) -> second.sampleTime() < first.sampleTime() ? second : first);
    Member slowest =
        inOrder(
            timed, (first, second) -> second.sampleTime() > first.sampleTime() ? second : first);
    if (slowest.sampleTime() > fastest.sampleTime() * (1 + SAME_RATE)) {
      throw new UsageException(
          "--pool needs one sample time, but "
              + fastest.name()
              + " has "
              + (float) fastest.sampleTime()
              + " and "
              + slowest.name()
              + " has "
              + (float) slowest.sampleTime());
    }
    return fastest.provenance();
  }

  /** Spark's own reduce merges in the order in which tasks end, which changes the rounding. */
  private static <T> T inOrder(JavaRDD<T> values, Records.Merge<T> merge) {
    return values
        .mapPartitions(
            partition -> {
              List<T> total = new ArrayList<>();
              partition.forEachRemaining(
                  value ->
                      total.add(total.isEmpty() ? value : merge.apply(total.remove(0), value)));
              return total.iterator();
            })
        .collect()
        .stream()
        .reduce(merge)
        .orElseThrow();
  }

  private record Spread(JavaRDD<Experiment> experiments) implements Records {
    @Override
    public <T extends Serializable> T reduce(Task<T> task, Merge<T> merge) {
      return inOrder(experiments.map(task::apply), merge);
    }
  }
}
