package hammerspark.jobs.input;

import hammerspark.jobs.storage.Storage;
import hammerspark.jobs.storage.UsageException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;

/**
 * The files of a job, and how they are read.
 *
 * @param paired whether they are one file of u and one of y, in that order
 */
public record InputPlan(InputFiles inputs, SampleReader reader, boolean paired) {
  private static final long SMALLEST_TASK = 4 << 20;
  private static final long LARGEST_TASK = 32 << 20;

  /** What opening a file costs, in bytes read. */
  private static final long OPEN_COST = 16 << 10;

  /**
   * Lists the inputs. A lone file's columns are checked at once, before Spark has started.
   *
   * @throws UsageException if there is nothing to read
   */
  public static InputPlan of(Storage storage, List<String> given, ReadOptions options) {
    List<String> inputs =
        given.isEmpty()
            ? Stream.of(options.u(), options.y()).filter(Objects::nonNull).toList()
            : given;
    if (inputs.size() < (given.isEmpty() ? 2 : 1)
        || (given.isEmpty() && !storage.exists(storage.resolve(inputs.get(0))))) {
      throw new UsageException("give at least one INPUT: a file, a folder or a glob");
    }
    InputFiles found = InputFiles.find(storage, inputs);
    SampleReader reader = new SampleReader(storage, options);
    List<InputFile> files = found.files();
    List<InputFile> named =
        Stream.of(options.u(), options.y())
            .filter(Objects::nonNull)
            .flatMap(name -> files.stream().filter(file -> isCalled(file, name)).limit(1))
            .distinct()
            .toList();
    if (named.size() == 2
        && (files.size() == 2 || named.stream().allMatch(reader::singleColumn))
        && (reader.singleColumn(named.get(0)) || reader.problemWith(named.get(0)).isPresent())) {
      return new InputPlan(new InputFiles(named, found.skipped() + files.size() - 2), reader, true);
    }
    if (files.size() == 2
        && options.outputNeeded()
        && files.stream().allMatch(reader::singleColumn)) {
      if (inputs.size() != 2 || options.u() != null || options.y() != null) {
        throw new UsageException(
            "both files have one column; say which is which, as in --u "
                + files.get(0).name()
                + " --y "
                + files.get(1).name());
      }
      return new InputPlan(found, reader, true);
    }
    if (files.size() == 1) {
      reader
          .problemWith(files.get(0))
          .ifPresent(
              problem -> {
                throw new UsageException(problem);
              });
    }
    return new InputPlan(found, reader, false);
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
    return paired || own.size() < experiments.size()
        ? this
        : new InputPlan(new InputFiles(own, 0), reader, false);
  }

  /** Cuts large files and bundles small ones, into tasks of about one size. */
  List<List<Split>> tasks(int cores) {
    if (paired) {
      return List.of(
          List.of(new Split(inputs.files().get(0), 0, Long.MAX_VALUE, inputs.files().get(1))));
    }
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
            new Split(
                file, from, from + size >= file.length() ? Long.MAX_VALUE : from + size, null);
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
