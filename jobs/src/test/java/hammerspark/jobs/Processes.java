package hammerspark.jobs;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;

/** Starts processes for the integration tests, and ends the ones that it started. */
final class Processes implements AutoCloseable {
  static final Path SUBMIT = Jobs.ROOT.resolve("submit.sh");

  private final Path folder;
  private final List<Process> started = new ArrayList<>();

  /** A process and the file that holds both of its output streams. */
  record Running(Process process, Path log) {
    String output() {
      try {
        return new String(Files.readAllBytes(log), StandardCharsets.UTF_8);
      } catch (IOException unreadable) {
        throw new UncheckedIOException(unreadable);
      }
    }

    String succeeded() throws InterruptedException {
      assertThat(process.waitFor(15, TimeUnit.MINUTES)).as(this::output).isTrue();
      assertThat(process.exitValue()).as(this::output).isZero();
      return output();
    }

    /** Waits, while the process lives, for something that it brings about. */
    void until(BooleanSupplier condition) throws InterruptedException {
      Instant limit = Instant.now().plus(Duration.ofMinutes(10));
      while (!condition.getAsBoolean()) {
        assertThat(process.isAlive() && Instant.now().isBefore(limit)).as(this::output).isTrue();
        Thread.sleep(2);
      }
    }
  }

  Processes(Path folder) {
    this.folder = folder;
  }

  /** Returns the folder of Spark's jars that submit.sh keeps. */
  static Path sparkHome() {
    Map<String, String> environment = System.getenv();
    return Path.of(
        environment.getOrDefault(
            "HAMMERSPARK_CACHE",
            environment.getOrDefault("XDG_CACHE_HOME", environment.get("HOME") + "/.cache")
                + "/hammerspark"),
        "spark-home-4.3.0_2.13");
  }

  Running start(Map<String, String> environment, Object... command) throws IOException {
    Path log = Files.createTempFile(folder, "process", ".log");
    ProcessBuilder builder =
        new ProcessBuilder(Jobs.words(command))
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile());
    builder.environment().remove("SPARK_HOME");
    builder.environment().put("SPARK_LOCAL_IP", "127.0.0.1");
    builder.environment().putAll(environment);
    Process process = builder.start();
    started.add(process);
    return new Running(process, log);
  }

  Running submit(Object... arguments) throws IOException {
    return start(Map.of(), Stream.concat(Stream.of(SUBMIT), Arrays.stream(arguments)).toArray());
  }

  @Override
  public void close() {
    for (Process process : started) {
      List<ProcessHandle> family =
          Stream.concat(Stream.of(process.toHandle()), process.descendants()).toList();
      family.forEach(ProcessHandle::destroyForcibly);
      process.onExit().join();
    }
  }
}
