package hammerspark.jobs;

import static org.assertj.core.api.Assertions.assertThat;

import hammerspark.jobs.cli.Main;
import hammerspark.jobs.run.Environment;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.sql.SparkSession;

/** Runs jobs in this JVM on one shared Spark session, and reads their tables with DuckDB. */
public final class Jobs {
  /** The checkout. */
  public static final Path ROOT = Path.of("..").toAbsolutePath().normalize();

  private Jobs() {}

  /** What a call printed, and its exit status. */
  public record Outcome(int status, String out, String printedErr) {
    /** Returns the warnings and errors, each on one line. */
    public String err() {
      return printedErr.replaceAll("\\R  ", " ");
    }

    public Outcome succeeded() {
      assertThat(status).as(err()).isZero();
      return this;
    }

    public void refused(String... phrases) {
      assertThat(err()).contains(phrases).doesNotContain("Exception", "\tat ");
      assertThat(status).isEqualTo(2);
    }
  }

  public static SparkSession spark() {
    return SparkSession.builder()
        // A task is tried again, as on a cluster.
        .master("local[2,2]")
        .config("spark.ui.enabled", "false")
        .config("spark.driver.bindAddress", "127.0.0.1")
        .config("spark.driver.host", "127.0.0.1")
        .config("spark.sql.shuffle.partitions", "3")
        .config("spark.sql.warehouse.dir", ROOT.resolve("jobs/target/warehouse").toString())
        .getOrCreate();
  }

  /** Splits each text at its spaces, and takes each other argument, such as a path, whole. */
  public static List<String> words(Object... arguments) {
    return Arrays.stream(arguments)
        .flatMap(
            argument ->
                argument instanceof String text
                    ? Pattern.compile(" ").splitAsStream(text)
                    : Stream.of(argument.toString()))
        .toList();
  }

  public static Outcome run(Object... arguments) {
    spark();
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int status =
        Main.run(
            new Environment(new PrintWriter(out, true), new PrintWriter(err, true)),
            words(arguments).toArray(String[]::new));
    return new Outcome(status, out.toString(), err.toString());
  }

  /** Returns a table of a result, as SQL. */
  public static String table(Path result, String name) {
    return "read_parquet('" + result.resolve(name) + "/**/*.parquet')";
  }

  /** Returns the rows of a query, each as its cells between bars. */
  public static List<String> query(String sql) {
    try (Connection connection = DriverManager.getConnection("jdbc:duckdb:");
        Statement statement = connection.createStatement()) {
      List<String> rows = new ArrayList<>();
      try (ResultSet result = statement.execute(sql) ? statement.getResultSet() : null) {
        while (result != null && result.next()) {
          List<String> cells = new ArrayList<>();
          for (int column = 1; column <= result.getMetaData().getColumnCount(); column++) {
            cells.add(result.getString(column));
          }
          rows.add(String.join("|", cells));
        }
      }
      return rows;
    } catch (SQLException failure) {
      throw new AssertionError(sql, failure);
    }
  }

  public static double number(String sql) {
    return Double.parseDouble(query(sql).get(0));
  }

  /** Returns every cell of the fits but the time taken. */
  public static List<String> fits(Path result) {
    return query(
        "select * exclude (seconds) from "
            + table(result, "fits")
            + " order by experiment, estimator");
  }

  /** Returns each file of the fits with the time when it was written. */
  public static Map<Path, Long> committed(Path result) {
    return Arrays.stream(
            Objects.requireNonNullElse(
                result.resolve("fits").toFile().listFiles(), new java.io.File[0]))
        .collect(Collectors.toMap(java.io.File::toPath, java.io.File::lastModified));
  }

  /** Returns rows of time, u and y from a first-order lag behind u + u^2 / 2, with an offset. */
  public static List<double[]> record(int rows, long seed) {
    Random random = new Random(7919 * seed);
    List<double[]> record = new ArrayList<>();
    double state = 1;
    double previous = 0;
    for (int t = 0; t < rows; t++) {
      double u = Math.rint(random.nextDouble(-2, 2) * 1e4) / 1e4;
      state = 0.6 * state + 0.4 * (previous + previous * previous / 2);
      record.add(
          new double[] {
            t / 2.0, u, Math.rint((20 + state + 0.02 * random.nextGaussian()) * 1e4) / 1e4
          });
      previous = u;
    }
    return record;
  }

  /** Writes such a record as CSV with a header. */
  public static Path csv(Path file, int rows, long seed) throws IOException {
    Files.createDirectories(file.getParent());
    return Files.writeString(
        file,
        record(rows, seed).stream()
            .map(row -> row[0] + "," + row[1] + "," + row[2] + "\n")
            .collect(Collectors.joining("", "time,u,y\n", "")));
  }

  /** Returns the code blocks of one language in a page of the manual. */
  public static List<String> examples(String page, String language) throws IOException {
    return Pattern.compile("(?s)```" + language + "\n(.*?)```")
        .matcher(Files.readString(ROOT.resolve("docs").resolve(page)))
        .results()
        .map(block -> block.group(1))
        .toList();
  }

  /** Compiles a Java source, which holds one public class, into a folder. */
  public static String compile(String source, Path folder) throws IOException {
    String name =
        Pattern.compile("public (?:final )?class (\\w+)")
            .matcher(source)
            .results()
            .findFirst()
            .orElseThrow()
            .group(1);
    Path file = Files.writeString(Files.createDirectories(folder).resolve(name + ".java"), source);
    ByteArrayOutputStream errors = new ByteArrayOutputStream();
    int status =
        javax.tools.ToolProvider.getSystemJavaCompiler()
            .run(
                null,
                errors,
                errors,
                "-proc:none",
                "-cp",
                System.getProperty("java.class.path"),
                "-d",
                folder.toString(),
                file.toString());
    assertThat(status).as(errors.toString(StandardCharsets.UTF_8)).isZero();
    return name;
  }
}
