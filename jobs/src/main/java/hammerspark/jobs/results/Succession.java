package hammerspark.jobs.results;

import hammerspark.jobs.files.Storage;
import java.util.List;
import org.apache.hadoop.fs.Path;

/**
 * Puts a new part in place of an old one, so that the table holds each row at every instant.
 *
 * <p>HDFS and object stores do not rename onto a file. There the new part first joins the table as
 * the heir part-N.next.parquet, then the old part goes, and then the heir takes its name. Readers
 * prefer an heir to its old part, and the next job finishes what a failure has left.
 */
final class Succession {
  private static final String ENDING = ".parquet";
  private static final String HEIR = ".next" + ENDING;

  private Succession() {}

  /** Returns the part that a file is, or is the heir of. */
  static Path partOf(Path file) {
    return new Path(file.getParent(), file.getName().replace(HEIR, ENDING));
  }

  static boolean isHeir(Path file) {
    return file.getName().endsWith(HEIR);
  }

  private static Path heirOf(Path part) {
    return new Path(part.getParent(), part.getName().replace(ENDING, HEIR));
  }

  static void replace(Storage storage, Path successor, Path part) {
    if (!storage.attempt(
        "commit",
        part,
        files -> files.mkdirs(part.getParent()) && Storage.renamed(files, successor, part))) {
      storage.move(successor, heirOf(part));
      storage.move(heirOf(part), part);
    }
  }

  /** Gives each heir among some files the name of its part. */
  static void finish(Storage storage, List<Path> files) {
    files.stream().filter(Succession::isHeir).forEach(heir -> storage.move(heir, partOf(heir)));
  }
}
