package hammerspark.estimators.numerics;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.lang.management.ManagementFactory;

/** Finds out what this JVM offers, and names it for the record of a run. */
public final class Platform {
  private Platform() {}

  static Loops loops() {
    // Without fused multiply-add in hardware, the vector form is far slower than the plain one.
    if (ModuleLayer.boot().findModule("jdk.incubator.vector").isEmpty() || !fused()) {
      return new PlainLoops();
    }
    try {
      return Class.forName(Platform.class.getPackageName() + ".VectorLoops")
          .asSubclass(Loops.class)
          .getDeclaredConstructor()
          .newInstance();
    } catch (ReflectiveOperationException | LinkageError unavailable) {
      return new PlainLoops();
    }
  }

  /** Tells whether the processor is known to multiply and add in one step. */
  static boolean fused() {
    try {
      return Boolean.parseBoolean(
          ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class)
              .getVMOption("UseFMA")
              .getValue());
    } catch (LinkageError | IllegalArgumentException notHotSpot) {
      return false;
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
