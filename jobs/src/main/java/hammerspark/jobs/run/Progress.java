package hammerspark.jobs.run;

import java.io.PrintWriter;
import java.io.Serializable;
import java.util.Iterator;
import java.util.Locale;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.function.VoidFunction;
import org.apache.spark.util.LongAccumulator;

/** Prints how far a job is, with its rate and the time left. */
final class Progress implements AutoCloseable {
  private final PrintWriter err;
  private final Counter counter;
  private final long total;
  private final long start = System.nanoTime();
  private final Thread printer = new Thread(this::printNowAndThen, "hammerspark-progress");

  /**
   * What tasks count on. Spark adds a task's share once, when it has succeeded. Work that turns out
   * to be empty is waived, and counts neither as done nor as left.
   */
  record Counter(LongAccumulator experiments, LongAccumulator work, LongAccumulator waived)
      implements Serializable {}

  /** Starts to watch a total amount of work, in any unit. */
  Progress(Environment environment, long total) {
    this.total = total;
    err = environment.err();
    counter =
        new Counter(
            environment.spark().sc().longAccumulator(),
            environment.spark().sc().longAccumulator(),
            environment.spark().sc().longAccumulator());
    printer.setDaemon(true);
    printer.start();
  }

  /** Runs a task on each partition of some experiments, and counts each as one unit of work. */
  static <T> void overBatches(
      Environment environment, JavaRDD<T> experiments, VoidFunction<Iterator<T>> task) {
    try (Progress progress = new Progress(environment, experiments.getNumPartitions())) {
      Counter counter = progress.counter;
      experiments.foreachPartition(
          batch -> {
            (batch.hasNext() ? counter.work() : counter.waived()).add(1);
            task.call(Lazily.counted(batch, counter.experiments()));
          });
    }
  }

  Counter counter() {
    return counter;
  }

  private long due() {
    return total - counter.waived().value();
  }

  private double seconds() {
    return (double) (System.nanoTime() - start) / 1e9;
  }

  private void printNowAndThen() {
    try {
      for (long shown = -1; ; ) {
        Thread.sleep((long) (1000 * Math.max(2, Math.min(60, seconds() / 10))));
        long done = counter.work().value();
        if (done != shown && done < due()) {
          err.println(
              done == 0
                  ? "  0 %  the first batches are running"
                  : line(done)
                      + ", "
                      + duration(seconds() * (double) (due() - done) / (double) done)
                      + " left");
        }
        shown = done;
      }
    } catch (InterruptedException finished) {
      Thread.currentThread().interrupt();
    }
  }

  private String line(long done) {
    long experiments = counter.experiments().value();
    double rate = (double) experiments / seconds();
    return String.format(
        Locale.ROOT,
        "%3d %%  %,d %s, " + (rate < 10 ? "%.2f" : "%,.0f") + " a second",
        100 * done / due(),
        experiments,
        experiments == 1 ? "experiment" : "experiments",
        rate);
  }

  private static String duration(double seconds) {
    return seconds < 100
        ? String.format(Locale.ROOT, "%.1f s", seconds)
        : seconds < 6000
            ? Math.round(seconds / 60) + " min"
            : String.format(Locale.ROOT, "%.1f h", seconds / 3600);
  }

  @Override
  public void close() {
    printer.interrupt();
    if (due() > 0 && counter.work().value() >= due()) {
      err.println(line(due()) + ", done in " + duration(seconds()));
    }
  }
}
