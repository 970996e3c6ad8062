package hammerspark.jobs.input;

import hammerspark.estimators.model.Code;
import hammerspark.estimators.model.Finding;
import hammerspark.estimators.numerics.Vectors;
import hammerspark.jobs.input.cells.BadInputException;
import hammerspark.jobs.input.formats.InputFile;
import hammerspark.jobs.input.formats.SampleReader;
import hammerspark.jobs.input.formats.Split;
import hammerspark.jobs.input.layout.Chunk;
import hammerspark.jobs.input.layout.Labels;
import hammerspark.jobs.input.layout.ReadOptions;
import hammerspark.jobs.input.layout.RowOrder;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** One experiment with a file for each signal: one column in each, or a time and a value. */
record SignalFiles(List<InputFile> inputs, List<InputFile> outputs) implements Serializable {
  List<InputFile> all() {
    return Stream.concat(inputs.stream(), outputs.stream()).toList();
  }

  /**
   * Returns the chunks of the experiment. With times, each holds one signal and lacks the others.
   */
  List<Chunk> read(SampleReader reader) {
    String name = all().stream().map(InputFile::name).collect(Collectors.joining("+"));
    List<List<Chunk>> files = all().stream().map(file -> column(reader, file)).toList();
    List<Chunk> pieces = files.stream().flatMap(List::stream).toList();
    List<Finding> findings = new ArrayList<>();
    List<Finding> faults = new ArrayList<>();
    files.forEach(file -> settle(file, findings, faults));
    long timed = files.stream().filter(file -> !file.get(0).labels().time().isEmpty()).count();
    Function<List<InputFile>, List<Labels.Label>> labelled =
        some -> some.stream().map(file -> new Labels.Label(file.name(), file.name())).toList();
    Labels labels =
        new Labels(
            labelled.apply(inputs),
            labelled.apply(outputs),
            files.get(0).get(0).labels().time(),
            files.get(0).get(0).labels().stamped());
    double[][] values =
        files.stream()
            .map(
                file ->
                    file.stream()
                        .flatMapToDouble(
                            chunk ->
                                Arrays.stream(
                                    chunk.signals().length == 0
                                        ? new double[0]
                                        : chunk.signals()[0]))
                        .toArray())
            .toArray(double[][]::new);
    Chunk.Notes notes = new Chunk.Notes(findings, List.of(), List.of(), Map.of());
    RowOrder order = Collections.max(pieces.stream().map(Chunk::order).toList());
    Optional<Finding> failure = faults.stream().findFirst().or(() -> mismatch(timed, values));
    if (failure.isPresent() || timed == 0) {
      return List.of(
          new Chunk(
              name,
              name,
              name,
              order,
              0,
              0,
              labels,
              new double[0],
              values,
              notes,
              failure.orElse(null)));
    }
    double[] times =
        pieces.stream().flatMapToDouble(chunk -> Arrays.stream(chunk.times())).toArray();
    double[][] signals = new double[values.length][];
    for (int signal = 0, at = 0; signal < values.length; at += values[signal++].length) {
      signals[signal] = Vectors.filled(times.length, Double.NaN);
      System.arraycopy(values[signal], 0, signals[signal], at, values[signal].length);
    }
    return List.of(new Chunk(name, name, name, order, 0, 0, labels, times, signals, notes, null));
  }

  /** Reviews the cells of one file, and adds its name to what is found. */
  private static void settle(List<Chunk> file, List<Finding> findings, List<Finding> faults) {
    String source = file.get(0).source() + ": ";
    file.stream().map(Chunk::failure).filter(Objects::nonNull).forEach(faults::add);
    List<Finding> own =
        file.stream()
            .flatMap(chunk -> chunk.notes().findings().stream())
            .distinct()
            .collect(Collectors.toCollection(ArrayList::new));
    try {
      var unused = CellReview.settle(file, own);
    } catch (BadInputException bad) {
      faults.add(Code.UNREADABLE.saying(source + bad.getMessage()));
    }
    own.forEach(finding -> findings.add(finding.code().saying(source + finding.message())));
  }

  private Optional<Finding> mismatch(long timed, double[][] values) {
    if (timed > 0) {
      return timed == values.length
          ? Optional.empty()
          : Optional.of(
              Code.UNREADABLE.saying("some of the files have a time column and some have none"));
    }
    return IntStream.range(1, values.length)
        .filter(signal -> values[signal].length != values[0].length)
        .mapToObj(
            signal ->
                Code.UNREADABLE.formatted(
                    "%s has %d rows but %s has %d",
                    all().get(0).name(),
                    values[0].length,
                    all().get(signal).name(),
                    values[signal].length))
        .findFirst();
  }

  /**
   * Takes the first reading that works: one signal as it stands, a lone decimal comma, or time and
   * value.
   */
  private static List<Chunk> column(SampleReader reader, InputFile file) {
    ReadOptions alone =
        new ReadOptions(
            reader
                .options()
                .with(ReadOptions.Key.U, null)
                .with(ReadOptions.Key.Y, ReadOptions.NONE)
                .with(ReadOptions.Key.EXPERIMENT, ReadOptions.NONE)
                .given(),
            false,
            ReadOptions.Known.NOTHING);
    ReadOptions single =
        alone.with(ReadOptions.Key.U, "1").with(ReadOptions.Key.TIME, ReadOptions.NONE);
    ReadOptions comma =
        single.with(ReadOptions.Key.DECIMAL, alone.get(ReadOptions.Key.DECIMAL).orElse("comma"));
    Function<ReadOptions, SampleReader> with =
        options -> new SampleReader(reader.storage(), options);
    int columns = reader.columnsOf(file);
    ReadOptions chosen =
        columns == 1
            ? single
            : with.apply(comma).columnsOf(file) == 1
                ? comma
                : columns == 2 && with.apply(alone).problemWith(file).isPresent()
                    ? alone.with(ReadOptions.Key.TIME, "1")
                    : alone;
    return with.apply(chosen).read(Split.whole(file));
  }
}
