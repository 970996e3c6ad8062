package hammerspark.jobs.results;

import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import hammerspark.estimators.blocks.Blocks;
import hammerspark.jobs.files.Storage;
import hammerspark.jobs.files.UsageException;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;

/**
 * The content of run.json.
 *
 * @param format the version of the stored format
 * @param settings what must be the same for a job to go on in a folder
 * @param details what may change from one start to the next, such as the versions
 */
public record RunRecord(
    int format,
    String job,
    Map<String, String> settings,
    Map<String, String> details,
    boolean complete) {
  /** The format that new results have. */
  public static final int FORMAT = 4;

  private static final ObjectMapper JSON = new ObjectMapper();
  private static final String PROGRAM = "hammerspark";
  private static final Set<String> OWN_KEYS =
      Set.of("program", "format_version", "job", "complete", "settings");

  /** Returns the record of a run that has not finished. */
  public static RunRecord starting(
      String job, Map<String, String> settings, Map<String, String> details) {
    return new RunRecord(FORMAT, job, settings, details, false);
  }

  RunRecord inFormat(int other) {
    return new RunRecord(other, job, settings, details, complete);
  }

  /** Returns a setting or a detail, or the empty text. */
  public String value(String key) {
    return settings.getOrDefault(key, details.getOrDefault(key, ""));
  }

  /** Returns how many rows of a complete run did not fail. */
  public long fitted() {
    return Long.parseLong(details.getOrDefault("fitted", "0"));
  }

  RunRecord finished(Map<String, String> more, long fitted) {
    Map<String, String> all = new LinkedHashMap<>(details);
    all.putAll(more);
    all.put("fitted", Long.toString(fitted));
    return new RunRecord(format, job, settings, all, true);
  }

  /** Returns each way in which the settings of this stored run differ from those asked for. */
  List<String> differences(String otherJob, Map<String, String> asked) {
    if (!job.equals(otherJob)) {
      return List.of("the job was " + job + " and is now " + otherJob);
    }
    return Stream.concat(settings.keySet().stream(), asked.keySet().stream())
        .distinct()
        // Before format 3, a run did not note whether its family was given or chosen.
        .filter(key -> format >= 3 || !key.equals("splines"))
        .filter(key -> !Objects.equals(settings.get(key), asked.get(key)))
        .map(
            key ->
                key
                    + " was "
                    + settings.getOrDefault(key, unset(key))
                    + " and is now "
                    + asked.getOrDefault(key, unset(key)))
        .toList();
  }

  /** A Hammerstein run does not note its structure. */
  private static String unset(String key) {
    return key.equals("structure") ? Blocks.HAMMERSTEIN.label() : "not set";
  }

  void writeTo(OutputStream out) throws IOException {
    ObjectNode root =
        JSON.createObjectNode()
            .put("program", PROGRAM)
            .put("format_version", format)
            .put("job", job)
            .put("complete", complete);
    details.forEach((key, value) -> put(root, key, value));
    ObjectNode node = root.putObject("settings");
    settings.forEach((key, value) -> put(node, key, value));
    out.write((root.toPrettyString() + "\n").getBytes(StandardCharsets.UTF_8));
  }

  private static void put(ObjectNode node, String key, String value) {
    if (value.matches("0|-?[1-9]\\d{0,14}")) {
      node.put(key, Long.parseLong(value));
    } else {
      node.put(key, value);
    }
  }

  static RunRecord read(Storage storage, Path path) {
    JsonNode root;
    try {
      root = JSON.readTree(new String(storage.read(path), StandardCharsets.UTF_8));
    } catch (JacksonException damaged) {
      throw new UsageException(
          Storage.display(path) + " is not valid JSON: " + damaged.getOriginalMessage(), damaged);
    }
    if (root.path("format_version").asInt() > FORMAT) {
      throw new UsageException(
          Storage.display(path)
              + " has format version "
              + root.path("format_version")
              + ", but this release reads up to "
              + FORMAT
              + "; use a newer Hammerspark");
    }
    if (!root.path("program").asText().equals(PROGRAM) || root.path("format_version").asInt() < 1) {
      throw new UsageException(
          Storage.display(path) + " was not written by Hammerspark; choose another folder");
    }
    Map<String, String> details = texts(root);
    details.keySet().removeAll(OWN_KEYS);
    return new RunRecord(
        root.path("format_version").asInt(),
        root.path("job").asText(),
        texts(root.path("settings")),
        details,
        root.path("complete").asBoolean());
  }

  private static Map<String, String> texts(JsonNode node) {
    Map<String, String> texts = new LinkedHashMap<>();
    node.fieldNames().forEachRemaining(key -> texts.put(key, node.path(key).asText()));
    return texts;
  }
}
