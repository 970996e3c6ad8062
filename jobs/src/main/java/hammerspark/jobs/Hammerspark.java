package hammerspark.jobs;

import static org.apache.spark.sql.functions.col;

import hammerspark.estimators.Estimators;
import hammerspark.estimators.Identification;
import hammerspark.jobs.fitting.RecordFitter;
import hammerspark.jobs.fitting.Training;
import hammerspark.jobs.input.Recordings;
import hammerspark.jobs.tables.Fits;
import java.util.Arrays;
import java.util.List;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/** Identifies Hammerstein systems from a table of samples. */
public final class Hammerspark {
  private static final List<String> COLUMNS = List.of("experiment", "t", "u", "y");

  private Hammerspark() {}

  /**
   * Fits a model to each experiment, on the executors, after one shuffle. The result is lazy, so
   * cache or write it to fit only once. An experiment that cannot be fitted is a failed row.
   *
   * @param samples a table with the columns experiment, t (a number or a timestamp), u and y, in
   *     any order of rows; null marks a missing u or y
   * @param estimators the names of the estimators; none means the one in the settings
   * @return one row for each experiment and estimator, with the columns of the fits table
   * @throws IllegalArgumentException if a column is absent or is not numeric, or a name is unknown
   */
  public static Dataset<Row> identify(
      Dataset<Row> samples, Identification settings, String... estimators) {
    COLUMNS.forEach(name -> check(samples.schema(), name));
    List<String> names =
        estimators.length == 0
            ? List.of(settings.estimator())
            : Arrays.stream(estimators)
                .map(name -> Estimators.named(name).name())
                .distinct()
                .toList();
    RecordFitter fitter = new RecordFitter(settings, names, Training.ALL);
    org.apache.spark.sql.Column time =
        Arrays.stream(samples.schema().fields())
                .anyMatch(field -> field.name().equalsIgnoreCase("t") && isTime(field))
            ? col("t").cast("timestamp")
            : col("t");
    JavaRDD<Row> rows =
        samples
            .select(
                col("experiment").cast("string"),
                time.cast("double"),
                col("u").cast("double"),
                col("y").cast("double"))
            .javaRDD();
    JavaRDD<Row> fits =
        Recordings.ofRows(rows)
            .flatMap(recording -> fitter.fit(recording).iterator())
            .map(
                fit ->
                    RowFactory.create(Fits.OF_RECORDS.columns().stream().map(fit::get).toArray()));
    return samples.sparkSession().createDataFrame(fits, schema());
  }

  private static boolean isTime(StructField field) {
    return field.dataType().typeName().matches("timestamp.*|date");
  }

  private static void check(StructType schema, String name) {
    StructField field =
        Arrays.stream(schema.fields())
            .filter(candidate -> candidate.name().equalsIgnoreCase(name))
            .findFirst()
            .orElseThrow(
                () ->
                    new IllegalArgumentException(
                        "the samples need the columns "
                            + COLUMNS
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
    return DataTypes.createStructType(
        Fits.OF_RECORDS.columns().stream()
            .map(
                column ->
                    DataTypes.createStructField(
                        column.name(),
                        switch (column.kind()) {
                          case TEXT -> DataTypes.StringType;
                          case INTEGER -> DataTypes.IntegerType;
                          case LONG -> DataTypes.LongType;
                          case DOUBLE -> DataTypes.DoubleType;
                          case BOOLEAN -> DataTypes.BooleanType;
                          case DOUBLES -> DataTypes.createArrayType(DataTypes.DoubleType, false);
                        },
                        true))
            .toList());
  }
}
