package hammerspark.jobs.benchmark;

import org.apache.spark.sql.SparkSession;

/** The least that a Spark job can do, against which the benchmark holds a sweep's start. */
public final class OneRow {
  private OneRow() {}

  /** Writes one Parquet row to a folder and reads it back. */
  public static void main(String[] arguments) {
    SparkSession spark = SparkSession.builder().config("spark.ui.enabled", "false").getOrCreate();
    spark.range(1).write().parquet(arguments[0]);
    System.out.println(spark.read().parquet(arguments[0]).collectAsList());
    spark.stop();
  }
}
