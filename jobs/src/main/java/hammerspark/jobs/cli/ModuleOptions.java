package hammerspark.jobs.cli;

import org.apache.spark.launcher.JavaModuleOptions;

/** Prints the JVM options that this Spark needs, for submit.sh when there is no distribution. */
public final class ModuleOptions {
  private ModuleOptions() {}

  public static void main(String[] arguments) {
    System.out.println(JavaModuleOptions.defaultModuleOptions());
  }
}
