package hammerspark.jobs.input;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import hammerspark.jobs.files.Storage;
import hammerspark.jobs.files.UsageException;
import hammerspark.jobs.input.formats.InputFile;
import java.nio.charset.StandardCharsets;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;

/**
 * The folder of a streaming query. It also holds the parts of batches that failed or are under way,
 * and only its log says which parts count. Spark's own reader of that log is not public.
 */
final class StreamingSink {
  static final String LOG = "_spark_metadata";

  private static final ObjectMapper JSON = new ObjectMapper();
  private static final String COMPACT = ".compact";

  private StreamingSink() {}

  /**
   * Removes the files that the log does not list. Each part has a name that no other has, so the
   * folder may have moved.
   */
  static void keepCommitted(Storage storage, Path folder, List<InputFile> files) {
    List<Path> batches =
        storage.list(new Path(folder, LOG)).stream()
            .map(FileStatus::getPath)
            .filter(file -> file.getName().matches("\\d{1,18}(\\.compact)?"))
            .sorted(
                Comparator.comparingLong(
                        (Path file) -> Long.parseLong(file.getName().replace(COMPACT, "")))
                    .reversed())
            .toList();
    Set<String> committed = new TreeSet<>();
    for (Path batch : batches) {
      // The first line is the version, and each other one a part.
      new String(storage.read(batch), StandardCharsets.UTF_8)
          .lines()
          .skip(1)
          .forEach(line -> committed.add(partOf(batch, line)));
      if (batch.getName().endsWith(COMPACT)) {
        break;
      }
    }
    files.removeIf(file -> !committed.contains(file.path().getName()));
    files.forEach(file -> committed.remove(file.path().getName()));
    if (!committed.isEmpty()) {
      throw new UsageException(
          Storage.display(folder)
              + ": its "
              + LOG
              + " lists "
              + committed.iterator().next()
              + ", which is not there");
    }
  }

  private static String partOf(Path batch, String line) {
    try {
      String path = JSON.readTree(line).path("path").asText();
      return path.substring(path.lastIndexOf('/') + 1);
    } catch (JsonProcessingException damaged) {
      throw new UsageException(
          Storage.display(batch)
              + " is not the log of a streaming query: "
              + damaged.getOriginalMessage(),
          damaged);
    }
  }
}
