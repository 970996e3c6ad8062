package hammerspark.jobs.cli;

import hammerspark.estimators.Estimators;
import hammerspark.jobs.files.StorageException;
import hammerspark.jobs.files.UsageException;
import hammerspark.jobs.run.Environment;
import hammerspark.jobs.run.StudyRun;
import hammerspark.jobs.study.Study;
import hammerspark.jobs.study.StudyFile;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The options that sweep and simulate share. */
final class StudyOptions {
  /** submit.sh names the checkout's own conf/paper.conf here. */
  private static final String DEFAULT_STUDY = "HAMMERSPARK_DEFAULT_STUDY";

  private static final String PACKED = "--packed-study";

  @Parameters(
      arity = "0..1",
      paramLabel = "STUDY.conf",
      description = "The study. Default: conf/paper.conf.")
  @Nullable String file;

  @Option(
      names = "--runs",
      paramLabel = "N",
      description = "Runs for each scenario. A larger number extends a stored run.")
  @Nullable Long runs;

  @Option(names = "--seed", paramLabel = "N", description = "The seed of all random streams.")
  @Nullable Long seed;

  @Option(names = "--estimators", paramLabel = "a,b", description = "The estimators to compare.")
  @Nullable String estimators;

  @Option(
      names = "--set",
      paramLabel = "key=value",
      description = "Sets a key of the study. A list, such as snr=10,100, makes it an axis.")
  List<String> assignments = new ArrayList<>();

  @Option(
      names = "--replay",
      paramLabel = "NAME",
      description = "Makes only the experiment of this name, such as snr=10,run=7.")
  @Nullable String replay;

  @Option(
      names = "--batch-size",
      paramLabel = "N",
      description = "Experiments in each committed file. Default: by their cost.")
  @Nullable Long batchSize;

  @Option(names = PACKED, hidden = true)
  @Nullable String packed;

  @Mixin OutputOptions output;

  /**
   * Returns the run, or nothing if the call was only checked and the study printed for shipping.
   */
  Optional<StudyRun> toRun(Environment environment) {
    if (batchSize != null && batchSize < 1) {
      throw new UsageException("--batch-size must be positive, not " + batchSize);
    }
    List<String> overrides = new ArrayList<>(assignments);
    Optional.ofNullable(runs).ifPresent(value -> overrides.add("runs=" + value));
    Optional.ofNullable(seed).ifPresent(value -> overrides.add("seed=" + value));
    Optional.ofNullable(estimators).ifPresent(value -> overrides.add("estimators=" + value));
    String path = file != null ? file : System.getenv(DEFAULT_STUDY);
    String text =
        packed != null
            ? new String(Base64.getUrlDecoder().decode(packed), StandardCharsets.UTF_8)
            : path == null ? StudyFile.paper() : read(environment, path);
    Study study =
        StudyFile.parse(
            Objects.toString(path, "paper.conf"), text, overrides, environment::storage);
    if (output.onlyChecking()) {
      environment
          .out()
          .println(
              PACKED
                  + "="
                  + Base64.getUrlEncoder()
                      .withoutPadding()
                      .encodeToString((text + "\n").getBytes(StandardCharsets.UTF_8)));
      return Optional.empty();
    }
    study
        .entrants()
        .forEach(
            entrant -> Main.checked("estimators", () -> Estimators.named(entrant.estimator())));
    return Optional.of(new StudyRun(study, replay, batchSize, output.destination()));
  }

  /** A study is on this machine unless it has a scheme, whatever the default file system is. */
  private static String read(Environment environment, String path) {
    try {
      byte[] bytes =
          path.contains(":/")
              ? environment.storage().read(environment.storage().resolve(path))
              : Files.readAllBytes(new java.io.File(path).toPath());
      return new String(bytes, StandardCharsets.UTF_8).replace("\ufeff", "");
    } catch (IOException | StorageException unreadable) {
      throw new UsageException(
          "cannot read the study "
              + path
              + ": "
              + (unreadable instanceof java.nio.file.NoSuchFileException
                  ? "no such file"
                  : StorageException.reason(unreadable)),
          unreadable);
    }
  }
}
