package hammerspark.jobs.sql;

import hammerspark.jobs.files.Storage;
import hammerspark.jobs.study.Study;
import hammerspark.jobs.study.StudyFile;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The study that the functions of a sweep were last called with. Every row names the same one. */
final class Studies {
  private static List<String> lastWords = List.of();
  private static @Nullable Study last;

  private Studies() {}

  /**
   * Returns a study.
   *
   * @param words a token that is new for each sweep, since the files may have changed; the file's
   *     name; its text, or none for the paper's; and then assignments such as runs=10
   */
  static synchronized Study of(@Nullable Object words) {
    List<String> given = List.copyOf(Arguments.<String>list(words));
    if (last == null || !given.equals(lastWords)) {
      last =
          StudyFile.parse(
              given.get(1),
              given.get(2).isEmpty() ? StudyFile.paper() : given.get(2),
              given.subList(3, given.size()),
              Storage::new);
      lastWords = given;
    }
    return last;
  }
}
