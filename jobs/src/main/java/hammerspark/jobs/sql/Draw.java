package hammerspark.jobs.sql;

import hammerspark.estimators.Estimators;
import hammerspark.estimators.model.Experiment;
import hammerspark.jobs.study.Study;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.api.java.UDF2;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/**
 * {@code draw(study, index)} gives one experiment of a study. It serves the Python function {@code
 * sweep}.
 */
public final class Draw implements UDF2<Object, Long, Row> {
  private static final long serialVersionUID = 1;

  static final StructType TYPE =
      new StructType()
          .add("experiments", DataTypes.LongType)
          .add("estimators", DataTypes.createArrayType(DataTypes.StringType))
          .add("experiment", DataTypes.StringType)
          .add("u", DataTypes.createArrayType(DataTypes.createArrayType(DataTypes.DoubleType)))
          .add("y", DataTypes.createArrayType(DataTypes.DoubleType));

  /** Returns the study's size and estimators, and the experiment's name, inputs and output. */
  @Override
  public Row call(@Nullable Object study, Long index) {
    return Arguments.checked(
        () -> {
          Study own = Studies.of(study);
          own.entrants().forEach(entrant -> Estimators.named(entrant.estimator()));
          Experiment experiment = own.draw(index).experiment();
          return RowFactory.create(
              own.size(),
              own.estimators().toArray(String[]::new),
              own.experiment(index),
              experiment.heldInputs(),
              experiment.y());
        });
  }
}
