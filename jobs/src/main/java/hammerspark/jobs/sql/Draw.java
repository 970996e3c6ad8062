package hammerspark.jobs.sql;

import hammerspark.estimators.simulation.Run;
import hammerspark.jobs.fitting.Answers;
import hammerspark.jobs.fitting.Estimates;
import hammerspark.jobs.study.Study;
import java.util.Optional;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.api.java.UDF3;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/**
 * {@code draw(study, index, answers)} gives one experiment of a study. It serves the Python
 * function {@code sweep}.
 */
public final class Draw implements UDF3<Object, Long, Object, Row> {
  private static final long serialVersionUID = 1;
  private static final DataType SIGNAL = DataTypes.createArrayType(DataTypes.DoubleType);

  static final StructType TYPE =
      new StructType()
          .add("experiments", DataTypes.LongType)
          .add("estimators", DataTypes.createArrayType(DataTypes.StringType))
          .add("experiment", DataTypes.StringType)
          .add("u", DataTypes.createArrayType(SIGNAL))
          .add("fresh", DataTypes.createArrayType(SIGNAL))
          .add("y", SIGNAL);

  /**
   * Returns the study's size and estimators, and the experiment's name, inputs and output. The
   * signals are null if the plant cannot be simulated.
   *
   * @param answers the row of a plant that is a function; null to get the inputs that it must
   *     answer
   */
  @Override
  public Row call(@Nullable Object study, Long index, @Nullable Object answers) {
    Study own = Arguments.checked(() -> Studies.of(study));
    Optional<Run> run = run(own, index, answers);
    return RowFactory.create(
        own.size(),
        own.estimators().toArray(String[]::new),
        own.experiment(index),
        run.map(found -> found.experiment().heldInputs()).orElse(null),
        run.map(found -> found.fresh().heldInputs()).orElse(null),
        run.map(found -> found.experiment().y()).orElse(null));
  }

  private static Optional<Run> run(Study study, long index, @Nullable Object answers) {
    try {
      return Optional.of(
          answers == null
              ? study.draw(index)
              : Answers.run(study, index, Arguments.rows(Estimates.TABLE, answers)));
    } catch (IllegalArgumentException failed) {
      // The function sweep meets the same failure, and gives it a row.
      return Optional.empty();
    }
  }
}
