package hammerspark.jobs.input;

import hammerspark.jobs.files.Storage;
import hammerspark.jobs.files.UsageException;
import hammerspark.jobs.input.formats.InputFile;
import hammerspark.jobs.input.formats.SampleReader;
import hammerspark.jobs.input.formats.Split;
import hammerspark.jobs.input.layout.ReadOptions;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * The files of a job, and how they are read.
 *
 * @param inputFiles how many of them, at the front, hold one input each, while the rest hold one
 *     output each; zero if each file holds all its signals
 */
public record InputPlan(InputFiles inputs, SampleReader reader, int inputFiles) {
  private static final long SMALLEST_TASK = 4 << 20;
  private static final long LARGEST_TASK = 32 << 20;

  /** What opening a file costs, in bytes read. */
  private static final long OPEN_COST = 16 << 10;

  /** Checks that the options suit the files. */
  public InputPlan {
    if (inputFiles > 0
        && (reader.options().get(ReadOptions.Key.WHEN).isPresent()
            || reader.options().setpoint().isPresent())) {
      throw new UsageException(
          "--when or --setpoint needs its column in one table with u and y, and these files hold"
              + " one signal each");
    }
  }

  /**
   * Lists the inputs. A lone file's columns are checked at once, before Spark has started.
   *
   * @throws UsageException if there is nothing to read
   */
  public static InputPlan of(Storage storage, List<String> given, ReadOptions options) {
    List<String> names =
        Stream.of(ReadOptions.Key.U, ReadOptions.Key.Y)
            .flatMap(key -> fileNames(storage, options, key).stream())
            .toList();
    List<String> inputs = given.isEmpty() ? names : given;
    if (inputs.size() < (given.isEmpty() ? 2 : 1)
        || (given.isEmpty() && !storage.exists(storage.resolve(inputs.get(0))))) {
      throw new UsageException("give at least one INPUT: a file, a folder or a glob");
    }
    InputFiles found = InputFiles.find(storage, inputs);
    SampleReader reader = new SampleReader(storage, options);
    if (options.get(ReadOptions.Key.LOOPS).isPresent()) {
      return new InputPlan(found, reader, 0);
    }
    List<InputFile> files = found.files();
    Predicate<InputFile> single = file -> reader.columnsOf(file) == 1;
    List<InputFile> named =
        names.stream()
            .flatMap(name -> files.stream().filter(file -> isCalled(file, name)).limit(1))
            .distinct()
            .toList();
    int inputFiles = fileNames(storage, options, ReadOptions.Key.U).size();
    if (inputFiles > 0
        && names.size() > inputFiles
        && named.size() == names.size()
        && (single.test(named.get(0)) || reader.problemWith(named.get(0)).isPresent())) {
      return new InputPlan(
          new InputFiles(named, found.skipped() + files.size() - named.size()), reader, inputFiles);
    }
    if (files.size() == 2 && options.outputNeeded() && files.stream().allMatch(single)) {
      if (inputs.size() != 2 || !names.isEmpty()) {
        throw new UsageException(
            "both files have one column; say which is which, as in --u "
                + files.get(0).name()
                + " --y "
                + files.get(1).name());
      }
      return new InputPlan(found, reader, 1);
    }
    if (files.size() == 1) {
      reader
          .problemWith(files.get(0))
          .ifPresent(
              problem -> {
                throw new UsageException(problem);
              });
    }
    return new InputPlan(found, reader, 0);
  }

  /** A file whose own name has a comma wins. */
  private static List<String> fileNames(Storage storage, ReadOptions options, ReadOptions.Key key) {
    return options
        .get(key)
        .filter(
            whole ->
                whole.contains(",")
                    && whole.contains(".")
                    && storage.exists(storage.resolve(whole)))
        .map(List::of)
        .orElseGet(() -> options.list(key));
  }

  /** Tells whether the files are one experiment, with a signal in each. */
  public boolean paired() {
    return inputFiles > 0;
  }

  SignalFiles signalFiles() {
    List<InputFile> files = inputs.files();
    return new SignalFiles(
        List.copyOf(files.subList(0, inputFiles)),
        List.copyOf(files.subList(inputFiles, files.size())));
  }

  private static boolean isCalled(InputFile file, String name) {
    String own = file.path().getName();
    return name.equals(own)
        || name.endsWith("/" + own)
        || name.equals(own.replaceFirst("\\..*", ""));
  }

  /** Returns the plan for those files alone that can hold some experiments. */
  public InputPlan narrowedTo(Set<String> experiments) {
    List<InputFile> own =
        inputs.files().stream().filter(file -> experiments.contains(file.name())).toList();
    return paired() || own.size() < experiments.size()
        ? this
        : new InputPlan(new InputFiles(own, 0), reader, 0);
  }

  /** Returns the plan without the files of some names. */
  public InputPlan without(Set<String> names) {
    return new InputPlan(
        new InputFiles(
            inputs.files().stream().filter(file -> !names.contains(file.name())).toList(), 0),
        reader,
        inputFiles);
  }

  /** Cuts large files and bundles small ones, into tasks of about one size. */
  List<List<Split>> tasks(int cores) {

    long size =
        Math.max(
            SMALLEST_TASK,
            Math.min(
                LARGEST_TASK, (inputs.bytes() + OPEN_COST * inputs.files().size()) / (2L * cores)));
    List<List<Split>> tasks = new ArrayList<>();
    long load = size;
    for (InputFile file : inputs.files()) {
      for (long from = 0; from == 0 || from < file.length(); from += size) {
        Split split =
            new Split(file, from, from + size >= file.length() ? Long.MAX_VALUE : from + size);
        if (load + split.bytes() > size || tasks.isEmpty()) {
          tasks.add(new ArrayList<>());
          load = 0;
        }
        tasks.get(tasks.size() - 1).add(split);
        load += split.bytes() + OPEN_COST;
      }
    }
    return tasks;
  }
}
