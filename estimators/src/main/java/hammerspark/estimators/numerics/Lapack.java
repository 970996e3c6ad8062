package hammerspark.estimators.numerics;

import dev.ludovic.netlib.lapack.JavaLAPACK;
import dev.ludovic.netlib.lapack.LAPACK;
import dev.ludovic.netlib.lapack.NativeLAPACK;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.Stream;
import org.netlib.util.intW;

/** The LAPACK routines that we use, behind plain arrays and plain errors. */
public final class Lapack {
  private Lapack() {}

  /** Small problems always run in Java, so that their results do not depend on the machine. */
  private static final class Small {
    static final LAPACK ROUTINES = JavaLAPACK.getInstance();

    static {
      // The translated Fortran fills static fields on first use, which is not safe in two threads.
      ROUTINES.dlamch("e");
      singular(ROUTINES, new double[][] {{1, 2, 4}, {3, 5, 1}, {2, 7, 9}});
      eigenvalues(ROUTINES, new double[] {0.3, 1, 0, -0.5, 0, 1, 0.2, 0, 0}, new double[2][3]);
    }
  }

  /**
   * The system's library. The reference LAPACK loads the same way, but is slower than our loops.
   */
  private static final class Large {
    static final LAPACK ROUTINES = LAPACK.getInstance();
    static final boolean TUNED = ROUTINES instanceof NativeLAPACK && tunedLibraryLoaded();

    private static boolean tunedLibraryLoaded() {
      try (Stream<String> lines =
          Files.lines(Path.of("/proc/self/maps"), StandardCharsets.ISO_8859_1)) {
        return lines.anyMatch(line -> line.contains("openblas") || line.contains("libmkl"));
      } catch (IOException | UncheckedIOException notLinux) {
        return false;
      }
    }
  }

  static String describe() {
    return Large.ROUTINES.getClass().getSimpleName()
        + (Large.TUNED ? " (OpenBLAS or MKL)" : " (no tuned native library)");
  }

  static boolean tuned() {
    return Large.TUNED;
  }

  /** Does what {@link Loops#sweep} does, by dpotrf and dpotri. */
  static double sweep(double[][] matrix) {
    int n = matrix.length - 1;
    double[] flat = new double[n * n];
    for (int i = 0; i < n; i++) {
      System.arraycopy(matrix[i], 0, flat, i * n, i + 1);
    }
    intW status = new intW(0);
    Large.ROUTINES.dpotrf("U", n, flat, n, status);
    if (status.val != 0) {
      return Double.NaN;
    }
    double logDeterminant = 0;
    for (int i = 0; i < n; i++) {
      logDeterminant += 2 * Math.log(flat[i * n + i]);
    }
    double[] solution = Arrays.copyOf(matrix[n], n);
    Large.ROUTINES.dpotrs("U", n, 1, flat, n, solution, n, status);
    Large.ROUTINES.dpotri("U", n, flat, n, status);
    matrix[n][n] -= Vectors.dot(solution, matrix[n]);
    for (int i = 0; i < n; i++) {
      for (int j = 0; j <= i; j++) {
        matrix[i][j] = -flat[i * n + j];
      }
      matrix[n][i] = solution[i];
    }
    Matrices.complete(matrix);
    return logDeterminant;
  }

  /** Returns the right singular vector of the largest singular value. */
  public static double[] dominantRowDirection(double[][] matrix) {
    return singular(Small.ROUTINES, matrix);
  }

  private static double[] singular(LAPACK routines, double[][] matrix) {
    // Rows laid end to end are the transpose in Fortran's order, so its left vectors are wanted.
    int m = matrix[0].length;
    int n = matrix.length;
    double[] flat = Arrays.stream(matrix).flatMapToDouble(Arrays::stream).toArray();
    requireFinite(flat);
    double[] left = new double[m * Math.min(m, n)];
    double[] work = new double[8 * (m + n)];
    intW status = new intW(0);
    routines.dgesvd(
        "S",
        "N",
        m,
        n,
        flat,
        m,
        new double[Math.min(m, n)],
        left,
        m,
        new double[n * n],
        n,
        work,
        work.length,
        status);
    if (status.val != 0) {
      throw new ArithmeticException("the singular value decomposition did not converge");
    }
    return Arrays.copyOf(left, m);
  }

  /** Returns the real and the imaginary parts of the roots of z^m + a[1] z^(m-1) + ... + a[m]. */
  static double[][] roots(double[] monic) {
    requireFinite(monic);
    int order = monic.length - 1;
    if (order == 1) {
      return new double[][] {{-monic[1]}, {0}};
    }
    if (monic[order] == 0) {
      double[][] others = roots(Arrays.copyOf(monic, order));
      return new double[][] {Arrays.copyOf(others[0], order), Arrays.copyOf(others[1], order)};
    }
    double half = -monic[1] / 2;
    // Most filters have so few poles, and LAPACK's work arrays would cost more than their fit.
    if (order == 2 && Double.isFinite(half * half - monic[2])) {
      double apart = Math.sqrt(Math.abs(half * half - monic[2]));
      double larger = half + Math.copySign(apart, half);
      return half * half < monic[2]
          ? new double[][] {{half, half}, {apart, -apart}}
          : new double[][] {{larger, larger == 0 ? 0 : monic[2] / larger}, {0, 0}};
    }
    // The iteration can stall on a tight cluster of roots, such as four equal lags have. Seen from
    // their mean they lie well apart.
    return rootsAbout(monic, 0)
        .or(() -> rootsAbout(monic, -monic[1] / order))
        .orElseThrow(() -> new ArithmeticException("the search for the poles did not converge"));
  }

  /**
   * Finds the roots of p(x + centre), whose coefficients Horner's rule gives, and moves them back.
   */
  private static Optional<double[][]> rootsAbout(double[] monic, double centre) {
    int order = monic.length - 1;
    double[] moved = monic.clone();
    for (int last = order; last > 0 && centre != 0; last--) {
      for (int k = 1; k <= last; k++) {
        moved[k] += centre * moved[k - 1];
      }
    }
    double[] companion = new double[order * order];
    for (int k = 0; k < order; k++) {
      companion[k * order] = -moved[k + 1];
      if (k + 1 < order) {
        companion[k * order + k + 1] = 1;
      }
    }
    double[][] parts = new double[2][order];
    return eigenvalues(Small.ROUTINES, companion, parts)
        ? Optional.of(new double[][] {Vectors.shifted(parts[0], centre), parts[1]})
        : Optional.empty();
  }

  /**
   * Fills in those of a Hessenberg matrix, and tells whether it could. For a few poles, dgeev would
   * spend most on its work arrays.
   */
  private static boolean eigenvalues(LAPACK routines, double[] flat, double[][] parts) {
    int n = parts[0].length;
    intW status = new intW(0);
    routines.dgebal("S", n, flat, n, new intW(0), new intW(0), new double[n], status);
    routines.dlahqr(
        false, false, n, 1, n, flat, n, parts[0], parts[1], 1, n, new double[n * n], n, status);
    return status.val == 0;
  }

  /** LAPACK's iterations may never end on NaN. */
  private static void requireFinite(double[] values) {
    if (!Vectors.finite(values)) {
      throw new ArithmeticException("the numbers overflowed");
    }
  }
}
