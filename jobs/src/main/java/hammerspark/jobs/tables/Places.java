package hammerspark.jobs.tables;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;

/**
 * Numbers the names of columns as they first appear, so that a {@link TableRow} can be an array.
 * The numbers differ from one JVM to the next, and must never leave it.
 */
final class Places {
  private static final Map<String, Integer> BY_NAME = new ConcurrentHashMap<>();
  private static final List<String> NAMES = new CopyOnWriteArrayList<>();

  private Places() {}

  static int of(String name) {
    return BY_NAME.computeIfAbsent(name, Places::add);
  }

  private static synchronized int add(String name) {
    NAMES.add(name);
    return NAMES.size() - 1;
  }

  static String name(int place) {
    return NAMES.get(place);
  }

  static int count() {
    return NAMES.size();
  }
}
