package hammerspark.estimators.simulation;

import java.util.Map;
import java.util.TreeSet;

/** A text of the form {@code kind} or {@code kind:number}. */
record Choice(String kind, double parameter) {
  static Choice parse(String text, Map<String, Double> defaults) {
    String[] parts = text.split(":", 2);
    Double usual = defaults.get(parts[0]);
    if (usual == null) {
      throw new IllegalArgumentException(
          "'" + text + "' is none of " + String.join(", ", new TreeSet<>(defaults.keySet())));
    }
    try {
      return new Choice(parts[0], parts.length == 1 ? usual : Double.parseDouble(parts[1]));
    } catch (NumberFormatException notNumber) {
      throw new IllegalArgumentException(
          "'" + text + "' needs a number after the colon", notNumber);
    }
  }
}
