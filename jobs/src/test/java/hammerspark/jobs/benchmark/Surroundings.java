package hammerspark.jobs.benchmark;

import java.lang.management.ManagementFactory;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;

/** Prints what a launcher has given the driver, so that two launchers can be compared. */
public final class Surroundings {
  private Surroundings() {}

  public static void main(String[] arguments) {
    System.out.println(Runtime.getRuntime().maxMemory());
    System.out.println(ManagementFactory.getGarbageCollectorMXBeans().get(0).getName());
    System.out.println(new Configuration().get("fs.defaultFS"));
    Stream.of(
            "greeting",
            "spark.master",
            "log4j2.configurationFile",
            "spark.executorEnv.OPENBLAS_NUM_THREADS")
        .map(System::getProperty)
        .forEach(System.out::println);
  }
}
