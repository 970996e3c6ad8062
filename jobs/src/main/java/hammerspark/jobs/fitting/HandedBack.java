package hammerspark.jobs.fitting;

import hammerspark.estimators.model.UnidentifiableException;
import hammerspark.jobs.files.Storage;
import hammerspark.jobs.files.UsageException;
import hammerspark.jobs.input.InputFiles;
import hammerspark.jobs.study.Study;
import hammerspark.jobs.tables.Fits;
import hammerspark.jobs.tables.TableRow;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;

/**
 * Tables of estimates that have been checked: each estimator has one row for each experiment.
 *
 * @param fingerprint changes with any estimate
 */
public record HandedBack(List<EstimateFile> files, List<String> estimators, String fingerprint)
    implements Serializable {
  /**
   * Reads and checks the tables.
   *
   * @param given files or folders, each with NAME= in front if it is to name its estimator
   * @param from the first experiment that is needed, and {@code to} the one after the last
   * @throws UsageException with the row that is wrong, or the first that is missing
   */
  public static HandedBack check(
      Supplier<Storage> storage, List<String> given, Study study, long from, long to) {
    List<EstimateFile> files = new ArrayList<>();
    for (String text : given) {
      String[] parts =
          storage.get().exists(storage.get().resolve(text))
              ? new String[] {text}
              : text.split("=", 2);
      String path = parts[parts.length - 1];
      String name =
          parts.length == 2
              ? parts[0]
              : storage.get().resolve(path).getName().replaceFirst("\\.[^.]*$", "");
      InputFiles.find(storage.get(), List.of(path))
          .files()
          .forEach(file -> files.add(new EstimateFile(storage.get(), file, name)));
    }
    Map<String, BitSet> seen = new TreeMap<>();
    long[] print = {0};
    for (EstimateFile file : files) {
      file.forEach(
          row -> {
            long index = study.indexOf(row.text(Fits.EXPERIMENT));
            BitSet own = seen.computeIfAbsent(row.text(Fits.ESTIMATOR), unused -> new BitSet());
            checkRow(row, index, study, to - from > 1);
            if (index >= from && index < to) {
              if (own.get(Math.toIntExact(index - from))) {
                throw new IllegalArgumentException(
                    "it is the second row of "
                        + row.text(Fits.ESTIMATOR)
                        + " for "
                        + study.experiment(index));
              }
              own.set(Math.toIntExact(index - from));
              print[0] +=
                  Arrays.deepHashCode(
                      row.asMap().entrySet().stream()
                          .filter(cell -> !cell.getKey().equals(Fits.SECONDS.name()))
                          .map(Map.Entry::getValue)
                          .toArray());
            }
          });
    }
    if (!given.isEmpty() && seen.isEmpty()) {
      throw new UsageException(String.join(", ", given) + " holds no estimates");
    }
    seen.forEach(
        (name, own) -> {
          if (own.cardinality() < to - from) {
            throw new UsageException(
                String.join(", ", given)
                    + ": "
                    + name
                    + " has no row for "
                    + study.experiment(from + own.nextClearBit(0))
                    + ", and lacks "
                    + (to - from - own.cardinality())
                    + " of "
                    + (to - from)
                    + " in all. For a run that failed, give a row with only its experiment and a"
                    + " message");
          }
        });
    if (seen.remove(Answers.PLANT) == null) {
      Answers.requireNoFunction(study);
    }
    return new HandedBack(files, List.copyOf(seen.keySet()), Long.toHexString(print[0]));
  }

  private static void checkRow(TableRow row, long index, Study study, boolean whole) {
    String name = row.text(Fits.ESTIMATOR);
    if (study.estimators().contains(name) || name.contains(",")) {
      throw new IllegalArgumentException(
          "'" + name + "' holds a comma, or is the name of another estimator of the study");
    }
    if (whole && index >= study.size()) {
      throw new IllegalArgumentException(
          study.experiment(index)
              + " lies past the study's "
              + study.runs()
              + " runs; give the same --runs as simulate had");
    }
    if (Answers.ofPlant(row)) {
      return;
    }
    try {
      var unused = Estimates.fit(row, study.cellOf(index));
    } catch (UnidentifiableException failedRun) {
      // It becomes a failed row of the fits.
    }
  }
}
