package hammerspark.jobs.sql;

import hammerspark.jobs.fitting.Estimates;
import hammerspark.jobs.tables.Fits;
import hammerspark.jobs.tables.SignalTables;
import hammerspark.jobs.tables.SparkRows;
import hammerspark.jobs.tables.SweepFits;
import hammerspark.jobs.tables.Table;
import hammerspark.jobs.tables.Tunings;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;

/**
 * {@code return_type('identify')} gives a function's return type as JSON, for clients with no JVM.
 */
public final class ReturnType implements UDF1<String, String> {
  private static final long serialVersionUID = 1;

  /**
   * Returns the type that a function of this package gives, by its name in small letters.
   *
   * @throws IllegalArgumentException for another name
   */
  public static DataType of(String function) {
    return switch (function) {
      case "identify" -> rows(Fits.OF_RECORDS);
      case "sweep" -> rows(SweepFits.TABLE);
      case "tune" -> rows(Tunings.TABLE);
      case "draw" -> Draw.TYPE;
      case "estimates" -> rows(Estimates.TABLE);
      case "predict" ->
          new StructType()
              .add("predictions", rows(SignalTables.PREDICTIONS))
              .add("scores", rows(SignalTables.SCORES));
      default ->
          throw new IllegalArgumentException(
              "the functions are identify, predict, tune, draw and sweep, not '" + function + "'");
    };
  }

  private static DataType rows(Table table) {
    return DataTypes.createArrayType(SparkRows.schema(table), false);
  }

  @Override
  public String call(String function) {
    return of(function).json();
  }
}
