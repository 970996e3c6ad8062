package hammerspark.jobs.fitting;

import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.model.Code;
import hammerspark.estimators.model.Experiment;
import hammerspark.estimators.model.Extent;
import hammerspark.estimators.model.Finding;
import hammerspark.estimators.model.Fit;
import hammerspark.estimators.model.FreeRun;
import hammerspark.estimators.model.SimulationError;
import hammerspark.estimators.moments.RecordSummary;
import hammerspark.estimators.moments.Records;
import hammerspark.estimators.priors.Stated;
import hammerspark.jobs.files.UsageException;
import hammerspark.jobs.input.Recording;
import hammerspark.jobs.input.time.Timeline;
import hammerspark.jobs.tables.Fits;
import hammerspark.jobs.tables.TableRow;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.storage.StorageLevel;

/** Fits one model to many experiments. They stay on the executors, and only their sums travel. */
public final class Pool {
  /** The name of the pooled model in the fits table. */
  public static final String NAME = "pool";

  /** Up to so many rows, a pool is fitted in one task, where a pass over it costs no Spark job. */
  public static final int SMALL = 200_000;

  private Pool() {}

  /** An experiment with what each of its outputs' rows says of it. */
  private record Member(String name, List<TableRow> provenance) implements Serializable {
    static Member of(Recording recording) {
      return new Member(
          recording.name(),
          IntStream.range(0, recording.labels().outputs().size())
              .mapToObj(output -> RecordFitter.provenance(recording, output))
              .toList());
    }

    double sampleTime() {
      return provenance.get(0).number(Fits.SAMPLE_TIME);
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
          all.filter(recording -> recording instanceof Recording.Unusable)
              .flatMap(recording -> fitter.fit(recording).iterator()));
      JavaRDD<Recording.Usable> members =
          all.filter(recording -> recording instanceof Recording.Usable)
              .map(recording -> (Recording.Usable) recording);
      long count = members.count();
      TableRow shared =
          new TableRow().set(Fits.EXPERIMENT, NAME).set(Fits.SOURCE, count + " experiments");
      if (count == 0) {
        return FittingStage.failures(
            shared, fitter.estimators(), Code.LEFT_OUT.saying("no experiment can be pooled"));
      }
      List<TableRow> outputs = commonRate(members.map(Member::of));
      long absent = all.count() - count;
      List<Finding> findings =
          new ArrayList<>(inOrder(members.map(Pool::findingsOf), Pool::firstOfEachCode));
      if (absent > 0) {
        findings.add(
            Code.LEFT_OUT.formatted(
                "%d of %d experiments were left out; their own rows say why",
                absent, absent + count));
      }
      List<TableRow> rows = new ArrayList<>();
      for (int output = 0; output < outputs.size(); output++) {
        rows.addAll(rows(members, output, fitter, outputs.get(output).fillFrom(shared), findings));
      }
      return rows;
    } finally {
      all.unpersist();
    }
  }

  /** What a reader found in a member holds for the pool too. */
  private static List<Finding> findingsOf(Recording.Usable member) {
    return member.findings().stream()
        .map(finding -> finding.code().saying(member.name() + ": " + finding.message()))
        .toList();
  }

  private static List<Finding> firstOfEachCode(List<Finding> first, List<Finding> second) {
    return Stream.concat(
            first.stream(),
            second.stream()
                .filter(
                    later -> first.stream().noneMatch(earlier -> earlier.code() == later.code())))
        .toList();
  }

  private static List<TableRow> rows(
      JavaRDD<Recording.Usable> members,
      int output,
      RecordFitter fitter,
      TableRow shared,
      List<Finding> findings) {
    Part part = new Part(fitter.training(), output);
    Records spread = new Spread(members.map(part::fitted));
    if (RecordSummary.of(spread).outputs() > SMALL) {
      return fitter.rows(
          shared,
          Stated.Control.UNKNOWN,
          spread,
          findings,
          Fit::findings,
          (model, extent) ->
              inOrder(
                  members.map(member -> part.validation(model, extent, member)),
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
                        Stated.Control.UNKNOWN,
                        Records.pooled(all.stream().map(part::fitted).toList()),
                        findings,
                        Fit::findings,
                        (model, extent) ->
                            all.stream()
                                .map(member -> part.validation(model, extent, member))
                                .reduce(SimulationError.NONE, SimulationError::plus))
                    .iterator())
        .collect();
  }

  /** The training rows of one output. */
  private record Part(Training training, int output) implements Serializable {
    Experiment fitted(Recording.Usable member) {
      return member.experiments().get(output).slice(0, training.rowsOf(member));
    }

    SimulationError validation(OutputModel model, Extent extent, Recording.Usable member) {
      return RecordFitter.validation(
          extent.offset() ? FreeRun.withOffsetFor(model, fitted(member), extent.lags()) : model,
          extent,
          member.experiments().get(output),
          training.rowsOf(member));
    }
  }

  /** With its own offset and start, a constant input tells nothing, and its transient is noise. */
  private static Recording admitted(Recording recording, RecordFitter fitter) {
    if (!(recording instanceof Recording.Usable usable)) {
      return recording;
    }
    List<RecordSummary> outputs =
        IntStream.range(0, usable.experiments().size())
            .mapToObj(
                output ->
                    RecordSummary.of(
                        Records.of(new Part(fitter.training(), output).fitted(usable))))
            .toList();
    if (outputs.stream().allMatch(summary -> summary.outputs() == 0)
        || outputs.get(0).inputs().stream().anyMatch(range -> range.levels().isEmpty())) {
      return recording.refused(
          Code.LEFT_OUT.saying("left out of the pool: it has no complete row"));
    }
    return outputs.get(0).varying().length > 0 || fitter.settings().learnsFromConstantInput()
        ? recording
        : recording.refused(Code.LEFT_OUT.saying("left out of the pool: the input is constant"));
  }

  private static List<TableRow> commonRate(JavaRDD<Member> members) {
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
    if (slowest.sampleTime() > fastest.sampleTime() * (1 + Timeline.SAME_STEP)) {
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
