package hammerspark.jobs;

import static org.apache.spark.sql.functions.col;

import hammerspark.estimators.Estimators;
import hammerspark.estimators.Identification;
import hammerspark.estimators.model.Experiment;
import hammerspark.jobs.files.Storage;
import hammerspark.jobs.fitting.Pool;
import hammerspark.jobs.fitting.RecordFitter;
import hammerspark.jobs.fitting.Training;
import hammerspark.jobs.input.Recordings;
import hammerspark.jobs.results.ResultFolder;
import hammerspark.jobs.results.StoredFits;
import hammerspark.jobs.sql.Predict;
import hammerspark.jobs.sql.ReturnType;
import hammerspark.jobs.tables.Fits;
import hammerspark.jobs.tables.SparkRows;
import hammerspark.jobs.tables.Table;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/** Identifies Hammerstein systems from a table of samples. */
public final class Hammerspark {

  private Hammerspark() {}

  /**
   * Fits a model to each experiment, on the executors, after one shuffle. The result is lazy, so
   * cache or write it to fit only once. An experiment that cannot be fitted is a failed row.
   *
   * @param samples a table with the columns experiment, t (a number, a timestamp or a time of day),
   *     u and y, in any order of rows; null marks a missing u or y
   * @param estimators the names of the estimators; none means the one in the settings
   * @return one row for each experiment and estimator, with the columns of the fits table
   * @throws IllegalArgumentException if a column is absent or is not numeric, or a name is unknown
   */
  public static Dataset<Row> identify(
      Dataset<Row> samples, Identification settings, String... estimators) {
    return identify(samples, List.of("u"), List.of("y"), settings, estimators);
  }

  /**
   * Does the same for several inputs and outputs.
   *
   * @param samples a table with the columns experiment and t, and those that are named here
   * @return one row for each experiment, output and estimator
   * @throws IllegalArgumentException also if there is no input or no output, a name comes twice, or
   *     there are more than {@link Experiment#MAX_INPUTS} inputs
   */
  public static Dataset<Row> identify(
      Dataset<Row> samples,
      List<String> inputs,
      List<String> outputs,
      Identification settings,
      String... estimators) {
    List<String> signals = Stream.concat(inputs.stream(), outputs.stream()).toList();
    if (inputs.isEmpty()
        || outputs.isEmpty()
        || inputs.size() > Experiment.MAX_INPUTS
        || new HashSet<>(signals).size() < signals.size()) {
      throw new IllegalArgumentException(
          "a model needs 1 to "
              + Experiment.MAX_INPUTS
              + " inputs and an output, each named once, not "
              + inputs
              + " and "
              + outputs);
    }
    List<String> needed = Stream.concat(Stream.of("experiment", "t"), signals.stream()).toList();
    needed.forEach(name -> check(samples.schema(), name, needed));
    List<String> names =
        estimators.length == 0
            ? List.of(settings.estimator())
            : Arrays.stream(estimators)
                .map(name -> Estimators.named(name).name())
                .distinct()
                .toList();
    RecordFitter fitter = new RecordFitter(settings, names, Training.ALL);
    boolean stamped =
        Arrays.stream(samples.schema().fields())
            .anyMatch(field -> field.name().equalsIgnoreCase("t") && isTime(field));
    JavaRDD<Row> rows =
        samples
            .select(
                Stream.concat(
                        Stream.of(
                            col("experiment").cast("string"),
                            stamped ? col("t") : col("t").cast("double")),
                        signals.stream().map(name -> named(name).cast("double")))
                    .toArray(org.apache.spark.sql.Column[]::new))
            .javaRDD();
    JavaRDD<Row> fits =
        Recordings.ofRows(rows, inputs, outputs, stamped)
            .flatMap(recording -> fitter.fit(recording).iterator())
            .map(fit -> SparkRows.of(Fits.OF_RECORDS, fit));
    return samples.sparkSession().createDataFrame(fits, schema());
  }

  /**
   * Runs stored models on samples. If the fits are those of one experiment or of a pool, they run
   * on every experiment, and otherwise on that of their name. An experiment that cannot be
   * predicted has no rows here, and {@link #score} says why.
   *
   * @param fits rows of the fits table
   * @param samples a table with the columns experiment and t, the models' inputs, and any of their
   *     outputs
   * @param warmUp how many leading rows of each experiment set the state, and are not scored
   * @return the columns of the predictions table
   * @throws IllegalArgumentException if experiment or t is absent, or the warm-up is negative
   */
  public static Dataset<Row> predict(Dataset<Row> fits, Dataset<Row> samples, int warmUp) {
    return outcomes(fits, samples, warmUp).selectExpr("inline(outcome.predictions)");
  }

  /**
   * Returns the models of a stored result, as {@link #predict} and {@link #score} take them. To
   * store fits for the jobs, write them as Parquet.
   */
  public static Dataset<Row> load(SparkSession spark, String result) {
    Storage storage = new Storage();
    ResultFolder folder = new ResultFolder(storage, storage.resolve(result));
    var unused = folder.recordOfFits();
    Table table = StoredFits.TABLE;
    JavaSparkContext context = JavaSparkContext.fromSparkContext(spark.sparkContext());
    return spark.createDataFrame(
        context
            .parallelize(StoredFits.parts(folder))
            .flatMap(part -> StoredFits.read(folder, part).iterator())
            .map(row -> SparkRows.of(table, row)),
        SparkRows.schema(table));
  }

  /** Does what {@link #predict} does, and returns the columns of the scores table. */
  public static Dataset<Row> score(Dataset<Row> fits, Dataset<Row> samples, int warmUp) {
    return outcomes(fits, samples, warmUp).selectExpr("inline(outcome.scores)");
  }

  private static Dataset<Row> outcomes(Dataset<Row> fits, Dataset<Row> samples, int warmUp) {
    List<String> needed = List.of("experiment", "t");
    needed.forEach(name -> check(samples.schema(), name, needed));
    if (warmUp < 0) {
      throw new IllegalArgumentException("the warm-up must not be negative, but is " + warmUp);
    }
    Dataset<Row> models = gathered(fits, "fits");
    Dataset<Row> records = gathered(samples, "samples");
    // Beside a pool's own rows stand those of the experiments that it left out.
    List<String> names =
        fits
            .select("experiment")
            .distinct()
            .orderBy(col("experiment").notEqual(Pool.NAME))
            .limit(2)
            .collectAsList()
            .stream()
            .map(row -> row.getString(0))
            .toList();
    Dataset<Row> joined =
        names.size() == 1 || names.contains(Pool.NAME)
            ? records.crossJoin(
                models.where(col("experiment").equalTo(names.get(0))).drop("experiment"))
            : records.join(models, "experiment", "left");
    return joined.select(
        org.apache
            .spark
            .sql
            .functions
            .udf(new Predict(), ReturnType.of("predict"))
            // Spark would otherwise run it again for each use of its result.
            .asNondeterministic()
            .apply(
                col("experiment"),
                col("samples"),
                col("fits"),
                org.apache.spark.sql.functions.lit("--time t --warm-up " + warmUp))
            .as("outcome"));
  }

  private static Dataset<Row> gathered(Dataset<Row> table, String name) {
    return table
        .selectExpr("cast(experiment as string) as experiment", "struct(*) as row")
        .groupBy("experiment")
        .agg(org.apache.spark.sql.functions.collect_list("row").as(name));
  }

  private static org.apache.spark.sql.Column named(String name) {
    return col("`" + name.replace("`", "``") + "`");
  }

  private static boolean isTime(StructField field) {
    return field.dataType().typeName().matches("time.*|date");
  }

  private static void check(StructType schema, String name, List<String> needed) {
    StructField field =
        Arrays.stream(schema.fields())
            .filter(candidate -> candidate.name().equalsIgnoreCase(name))
            .findFirst()
            .orElseThrow(
                () ->
                    new IllegalArgumentException(
                        "the samples need the columns "
                            + needed
                            + ", but '"
                            + name
                            + "' is not among "
                            + List.of(schema.fieldNames())));
    if (!(name.equals("experiment")
        || field.dataType() instanceof org.apache.spark.sql.types.NumericType
        || (name.equals("t") && isTime(field)))) {
      throw new IllegalArgumentException(
          "the column '" + name + "' must be numeric, but is " + field.dataType().simpleString());
    }
  }

  /** Returns the schema of what {@link #identify} gives. */
  public static StructType schema() {
    return SparkRows.schema(Fits.OF_RECORDS);
  }
}
