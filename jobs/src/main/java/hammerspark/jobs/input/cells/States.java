package hammerspark.jobs.input.cells;

import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** The words for the two states of a switch. */
public final class States {
  private static final Pattern ON =
      Pattern.compile(
          "on|true|yes|open(ed)?|high|run(ning)?|start(ed)?|active|enabled|ein|an|auf|wahr");
  private static final Pattern OFF =
      Pattern.compile(
          "off|false|no|closed?|shut|low|stop(ped)?|idle|inactive|disabled|aus|zu|falsch");

  /** What a logger writes when it has no reading, which is no state. */
  private static final Pattern NO_READING =
      Pattern.compile(
          "|.*(unavailable|unknown|bad|err|fail|fault|invalid|timeout|offline|no data|#).*");

  private States() {}

  /** Tells whether a word in small letters says by itself which state it is. */
  public static boolean known(String word) {
    return ON.matcher(word).matches() || OFF.matcher(word).matches();
  }

  /**
   * Returns the value of each state among the words of a signal, or nothing if they are not those
   * of a switch. One known word is enough: beside off, heating is 1.
   */
  public static Map<String, Integer> values(Collection<String> words) {
    List<String> states =
        words.stream().filter(word -> !NO_READING.matcher(word).matches()).toList();
    List<String> on = states.stream().filter(ON.asMatchPredicate()).toList();
    List<String> off = states.stream().filter(OFF.asMatchPredicate()).toList();
    Map<String, Integer> values = new LinkedHashMap<>();
    if (states.size() <= 2 && on.size() < 2 && off.size() < 2 && on.size() + off.size() > 0) {
      states.forEach(
          word ->
              values.put(word, on.contains(word) || (on.isEmpty() && !off.contains(word)) ? 1 : 0));
    }
    return values;
  }
}
