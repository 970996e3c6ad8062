package hammerspark.estimators.numerics;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.lang.management.ManagementFactory;

/** Finds out what this JVM offers, and names it for the record of a run. */
public final class Platform {
  private Platform() {}

  static Loops loops() {
    if (ModuleLayer.boot().findModule("jdk.incubator.vector").isEmpty()) {
      return new PlainLoops();
    }
    try {
      // Without fused multiply-add in hardware, the vector form is far slower than the plain one.
      String fused =
          ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class)
              .getVMOption("UseFMA")
              .getValue();
      if (!Boolean.parseBoolean(fused)) {
        return new PlainLoops();
      }
      return Class.forName(Platform.class.getPackageName() + ".VectorLoops")
          .asSubclass(Loops.class)
          .getDeclaredConstructor()
          .newInstance();
    } catch (ReflectiveOperationException | LinkageError | IllegalArgumentException unavailable) {
      return new PlainLoops();
    }
  }

  /** Returns "vector" or "plain": the form of the inner loops in use. */
  public static String loopsInUse() {
    return Loops.BEST.getClass() == PlainLoops.class ? "plain" : "vector";
  }

  /** Returns the netlib back end that loaded, and whether large factorisations go to it. */
  public static String blasInUse() {
    return Lapack.describe();
  }
}
