package hammerspark.jobs.cli;

import java.io.PrintWriter;
import java.util.concurrent.atomic.AtomicBoolean;

/** Tells a user who stops a job, with Ctrl-C or a signal, how to go on. */
final class Interruption {
  private final AtomicBoolean running = new AtomicBoolean(true);

  private Interruption() {}

  /** Speaks if the program is shut down before {@link #end}. */
  static Interruption watch(PrintWriter err) {
    Interruption interruption = new Interruption();
    Runtime.getRuntime()
        .addShutdownHook(
            new Thread(
                () -> {
                  if (interruption.running.get()) {
                    err.println();
                    err.println(
                        "The job was stopped. What it has stored is kept: run the same command"
                            + " again to go on.");
                  }
                }));
    return interruption;
  }

  /** Notes that the job has come to its own end. One that a shutdown has ended has not. */
  void end() {
    running.set(underWay());
  }

  /** Tells whether the program is being shut down, which makes Spark fail its jobs. */
  static boolean underWay() {
    try {
      // Java refuses to change its hooks during a shutdown, and offers no other sign of one.
      Runtime.getRuntime().removeShutdownHook(new Thread(() -> {}));
      return false;
    } catch (IllegalStateException shuttingDown) {
      return true;
    }
  }
}
