package hammerspark.jobs.files;

import java.io.Serializable;
import java.util.HashMap;
import org.apache.hadoop.conf.Configuration;

/**
 * Hadoop's settings, which travel as plain text. Their own form holds a thousand small archives, to
 * be unpacked in each task.
 */
record HadoopSettings(Configuration value) implements Serializable {
  /** They are read only now, because a file system adds its own files of settings on first use. */
  private Object writeReplace() {
    HashMap<String, String> texts = new HashMap<>();
    value.forEach(entry -> texts.put(entry.getKey(), entry.getValue()));
    return new Texts(texts);
  }

  private record Texts(HashMap<String, String> texts) implements Serializable {
    private Object readResolve() {
      Configuration value = new Configuration(/* loadDefaults= */ false);
      texts.forEach(value::set);
      return new HadoopSettings(value);
    }
  }
}
