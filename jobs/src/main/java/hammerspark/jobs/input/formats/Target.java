package hammerspark.jobs.input.formats;

import hammerspark.jobs.files.UsageException;
import hammerspark.jobs.input.cells.BadInputException;
import hammerspark.jobs.input.layout.Chunker;
import hammerspark.jobs.input.layout.ReadOptions;
import java.io.IOException;
import java.util.Optional;

/**
 * One selection of a file's columns, and where its rows go. A fault of one loop leaves the others
 * to be read.
 */
final class Target {
  private final ReadOptions options;
  private final Chunker sink;

  /** Where the loop stands in its table, or nothing if it is the whole file's only selection. */
  private final Optional<String> place;

  private boolean failed;

  Target(ReadOptions options, Chunker sink, Optional<String> place) {
    this.options = options;
    this.sink = sink;
    this.place = place;
  }

  ReadOptions options() {
    return options;
  }

  Chunker sink() {
    return sink;
  }

  /** Some reading. */
  interface Step {
    void run() throws IOException;
  }

  /** Does some reading for this selection, unless it has failed. */
  void attempt(Step step) throws IOException {
    try {
      if (!failed) {
        step.run();
      }
    } catch (BadInputException | UsageException bad) {
      if (place.isEmpty()) {
        throw bad;
      }
      fail(String.valueOf(bad.getMessage()));
    }
  }

  void fail(String reason) {
    String problem = reason + " (" + place.orElse("") + ")";
    failed = true;
    if (sink.begun()) {
      sink.rejectAll(problem);
    } else {
      sink.lack(problem);
    }
  }
}
