package hammerspark.jobs.input;

import hammerspark.jobs.files.Storage;
import hammerspark.jobs.files.UsageException;
import hammerspark.jobs.input.formats.InputFile;
import hammerspark.jobs.input.formats.TablePart;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;

/**
 * The files that some inputs name.
 *
 * @param skipped how many files in folders have an ending that is not read
 */
public record InputFiles(List<InputFile> files, int skipped) {
  private static final Pattern READABLE =
      Pattern.compile(
          "(?i).*\\.(csv|tsv|tab|txt|dat|log|prn|asc|lvm|parquet|pq|mat|xlsx|xlsm|jsonl|ndjson|gz|bz2|xz|zst)");

  /** Lists files, folders and globs. Hidden files and Hammerspark's own results are left out. */
  public static InputFiles find(Storage storage, List<String> inputs) {
    Map<Path, InputFile> found = new LinkedHashMap<>();
    int skipped = 0;
    for (String input : inputs) {
      Path path = storage.resolve(input);
      List<InputFile> files = new ArrayList<>();
      boolean literal = storage.exists(path);
      List<FileStatus> matches = matches(storage, input, path, literal);
      matches.stream()
          .filter(match -> !literal || match.isDirectory())
          .map(match -> match.getPath().getParent())
          .filter(Objects::nonNull)
          .distinct()
          .forEach(parent -> ManagedTables.refuseInside(storage, parent));
      for (FileStatus match : matches) {
        String name =
            literal
                ? match.getPath().getName()
                : Globs.below(Globs.fixedPart(path), match.getPath());
        if (match.isDirectory()) {
          skipped += collect(storage, match.getPath(), literal ? "" : name + "/", files);
        } else if (literal || !hidden(match)) {
          files.add(fileOf(match, name));
        }
      }
      if (files.isEmpty()) {
        throw new UsageException(
            input
                + " holds no file to read; in a folder, these are the files that end in csv, tsv,"
                + " txt, dat, log, parquet, mat, xlsx, jsonl or gz");
      }
      withPartitions(files).forEach(file -> found.putIfAbsent(file.path(), file));
    }
    return new InputFiles(distinctNames(List.copyOf(found.values())), skipped);
  }

  /** Outside a table with a log, the folders hold the values of the partition columns. */
  private static List<InputFile> withPartitions(List<InputFile> files) {
    Map<InputFile, Map<String, String>> partitioned = new LinkedHashMap<>();
    files.stream()
        .filter(file -> file.part().table().isEmpty() && file.name().contains("="))
        .forEach(file -> partitioned.put(file, TablePart.valuesIn(file.name())));
    Map<Path, InputFile> assigned = new HashMap<>();
    TablePart.assign("", List.of(), partitioned).forEach(file -> assigned.put(file.path(), file));
    return files.stream().map(file -> assigned.getOrDefault(file.path(), file)).toList();
  }

  private static List<FileStatus> matches(
      Storage storage, String input, Path path, boolean literal) {
    if (literal) {
      return List.of(storage.<FileStatus>attempt("read", path, files -> files.getFileStatus(path)));
    }
    List<FileStatus> matches = Globs.matches(storage, path);
    if (matches.isEmpty()) {
      throw new UsageException(input + ": no such file or folder");
    }
    return matches;
  }

  private static int collect(Storage storage, Path folder, String prefix, List<InputFile> files) {
    List<FileStatus> entries = storage.list(folder);
    Optional<List<InputFile>> managed = ManagedTables.files(storage, folder, entries, prefix);
    if (managed.isPresent()) {
      files.addAll(managed.get());
      return 0;
    }
    int skipped = 0;
    int first = files.size();
    for (FileStatus entry : entries) {
      String name = entry.getPath().getName();
      if (hidden(entry)) {
        continue;
      }
      if (entry.isDirectory()) {
        skipped +=
            isResult(storage, entry.getPath())
                ? 0
                : collect(storage, entry.getPath(), prefix + name + "/", files);
      } else if (READABLE.matcher(name).matches() || InputFile.partOfTable(name)) {
        files.add(fileOf(entry, prefix + name));
      } else {
        skipped++;
      }
    }
    if (entries.stream().anyMatch(entry -> entry.getPath().getName().equals(StreamingSink.LOG))) {
      StreamingSink.keepCommitted(storage, folder, files.subList(first, files.size()));
    }
    return skipped;
  }

  private static boolean isResult(Storage storage, Path folder) {
    Path record = new Path(folder, "run.json");
    return storage.exists(record)
        && new String(storage.read(record), StandardCharsets.UTF_8).contains("\"hammerspark\"");
  }

  /** Dot files, the markers of Spark, Hadoop's unfinished copies, and the lock files of Excel. */
  private static boolean hidden(FileStatus status) {
    return status
        .getPath()
        .getName()
        .matches("(?s)\\..*|~\\$.*|_[^.=]*|_.*\\.(json|crc)|.*\\._COPYING_");
  }

  private static InputFile fileOf(FileStatus status, String name) {
    return new InputFile(
        status.getPath(),
        java.text.Normalizer.normalize(name, java.text.Normalizer.Form.NFC),
        status.getLen(),
        status.getModificationTime());
  }

  /** Where two files share a name, all are named from the deepest folder that holds them all. */
  private static List<InputFile> distinctNames(List<InputFile> files) {
    if (files.stream().map(InputFile::name).distinct().count() == files.size()) {
      return files;
    }
    Path common = files.get(0).path().getParent();
    for (InputFile file : files) {
      while (!common.isRoot() && !file.path().toString().startsWith(common + "/")) {
        common = common.getParent();
      }
    }
    Path root = common;
    List<InputFile> renamed =
        files.stream().map(file -> file.named(Globs.below(root, file.path()))).toList();
    return renamed.stream().map(InputFile::name).distinct().count() == files.size()
        ? renamed
        : files.stream().map(file -> file.named(file.path().toString())).toList();
  }

  public long bytes() {
    return files.stream().mapToLong(InputFile::length).sum();
  }

  /** Returns each file's size and time of change, by its path. */
  public Map<String, String> stamps() {
    Map<String, String> stamps = new TreeMap<>();
    files.forEach(
        file ->
            stamps.put(
                file.path().toString(),
                file.name()
                    + ", "
                    + file.length()
                    + " bytes, "
                    + Instant.ofEpochMilli(file.modified())));
    return stamps;
  }
}
