package hammerspark.jobs.study;

import hammerspark.estimators.model.Experiment;
import hammerspark.jobs.files.Storage;
import hammerspark.jobs.input.Assembly;
import hammerspark.jobs.input.InputFiles;
import hammerspark.jobs.input.Recording;
import hammerspark.jobs.input.formats.InputFile;
import hammerspark.jobs.input.formats.SampleReader;
import hammerspark.jobs.input.formats.Split;
import hammerspark.jobs.input.layout.Chunk;
import hammerspark.jobs.input.layout.ReadOptions;
import hammerspark.jobs.results.ResultFolder;
import hammerspark.jobs.tables.FitStatus;
import hammerspark.jobs.tables.Fits;
import hammerspark.jobs.tables.TableRow;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;

/** The stored models and the files of inputs that a study names. Each is read once. */
final class StudySources {
  /** So many models are named in a message. */
  private static final int NAMED = 5;

  private final String origin;
  private final Supplier<Storage> storage;
  private final Map<List<String>, TableRow> models = new LinkedHashMap<>();
  private final Map<List<String>, List<double[]>> signals = new LinkedHashMap<>();

  StudySources(String origin, Supplier<Storage> storage) {
    this.origin = origin;
    this.storage = storage;
  }

  /** A path that does not exist as it stands may lie beside the study's file. */
  private Path locate(String path) {
    Storage files = storage.get();
    Path direct = files.resolve(path);
    if (files.exists(direct) || !origin.contains("/")) {
      return direct;
    }
    Path beside = files.resolve(origin.substring(0, origin.lastIndexOf('/') + 1) + path);
    return files.exists(beside) ? beside : direct;
  }

  /**
   * Returns the row of a result that holds a model: that of its first estimator.
   *
   * @param experiment empty if there is only one, as the output may be
   */
  TableRow model(String result, String experiment, String output) {
    return models.computeIfAbsent(
        List.of(result, experiment, output),
        unused -> find(new ResultFolder(storage.get(), locate(result)), experiment, output));
  }

  private static TableRow find(ResultFolder folder, String experiment, String output) {
    if (!folder.record().job().equals("identify")) {
      throw new IllegalArgumentException(folder + " is no result of identify");
    }
    Map<List<String>, TableRow> found = new LinkedHashMap<>();
    Set<String> others = new TreeSet<>();
    folder.scan(
        Fits.NAME,
        Fits.OF_RECORDS.columns(),
        row -> {
          List<String> names = List.of(row.text(Fits.EXPERIMENT), row.text(Fits.OUTPUT));
          if (!FitStatus.failed(row) && others.size() < NAMED) {
            others.add("'" + names.get(0) + "' with the output '" + names.get(1) + "'");
          }
          if (!FitStatus.failed(row)
              && (experiment.isEmpty() || experiment.equals(names.get(0)))
              && (output.isEmpty() || output.equals(names.get(1)))) {
            found.putIfAbsent(names, row);
          }
          return found.size() < 2 || others.size() < NAMED;
        });
    if (found.size() != 1) {
      throw new IllegalArgumentException(
          folder
              + (found.isEmpty() ? " has no such model" : " has several models")
              + "; pick one with system.experiment and system.output"
              + (others.isEmpty() ? "" : ", such as " + String.join(", ", others)));
    }
    return found.values().iterator().next();
  }

  /**
   * Returns the inputs that a file holds: the named ones, or for one input, that which identify
   * would take.
   */
  List<double[]> inputs(String path, List<String> names) {
    return signals.computeIfAbsent(
        Stream.concat(Stream.of(path), names.stream()).toList(), unused -> read(path, names));
  }

  private List<double[]> read(String path, List<String> names) {
    List<InputFile> files =
        InputFiles.find(storage.get(), List.of(Storage.display(locate(path)))).files();
    ReadOptions any = ReadOptions.from(Map.of(), false);
    SampleReader named =
        new SampleReader(
            storage.get(),
            any.with(ReadOptions.Key.U, names.isEmpty() ? null : String.join(",", names)));
    SampleReader reader =
        names.size() == 1 && named.problemWith(files.get(0)).isPresent()
            ? new SampleReader(storage.get(), any)
            : named;
    List<Chunk> chunks =
        files.stream()
            .flatMap(file -> reader.read(Split.whole(file)).stream())
            .collect(Collectors.toCollection(ArrayList::new));
    List<Recording> read =
        chunks.stream().map(Chunk::key).distinct().count() == 1
            ? Assembly.ALL.apply(chunks)
            : List.of();
    if (read.size() != 1) {
      throw new IllegalArgumentException(path + " must hold one experiment");
    }
    if (!(read.get(0) instanceof Recording.Usable usable)) {
      throw new IllegalArgumentException(((Recording.Unusable) read.get(0)).reason().message());
    }
    Experiment experiment = usable.experiments().get(0);
    return IntStream.range(0, experiment.inputs()).mapToObj(experiment::input).toList();
  }

  /**
   * Returns a text that changes with what was read, so that a stored sweep is not extended with
   * other data.
   */
  Optional<String> fingerprint() {
    List<String> parts =
        Stream.concat(
                models.values().stream().map(row -> row.text(Fits.MODEL) + row.text(Fits.RMSE_Y)),
                signals.values().stream()
                    .flatMap(List::stream)
                    .map(values -> Integer.toString(Arrays.hashCode(values))))
            .toList();
    return parts.isEmpty() ? Optional.empty() : Optional.of(Integer.toHexString(parts.hashCode()));
  }
}
