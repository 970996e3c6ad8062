package hammerspark.estimators.benchmark;

import hammerspark.estimators.DenseOracle;
import hammerspark.estimators.Samples;
import hammerspark.estimators.basis.Legendre;
import hammerspark.estimators.methods.KernelEstimator;
import hammerspark.estimators.model.Experiment;
import hammerspark.estimators.model.Normalisation;
import hammerspark.estimators.model.Structure;
import hammerspark.estimators.moments.Moments;
import hammerspark.estimators.moments.Problem;
import hammerspark.estimators.numerics.Vectors;
import hammerspark.estimators.simulation.InputSignal;
import hammerspark.estimators.simulation.Nonlinearity;
import hammerspark.estimators.simulation.Scenario;
import hammerspark.estimators.simulation.Streams;
import java.util.Arrays;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.CholeskyDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** Times whole fits, from the rows to the normalised model with its bands, over many records. */
@State(Scope.Thread)
@BenchmarkMode(Mode.SampleTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
public class FitBenchmark {
  /** Samples, lags and terms. */
  @Param("1000x30x5")
  public String shape;

  private Experiment[] records;
  private Structure structure;
  private int next;

  @Setup
  public void simulate() {
    int[] sizes = Arrays.stream(shape.split("x", -1)).mapToInt(Integer::parseInt).toArray();
    Scenario scenario =
        new Scenario(
            10,
            sizes[0],
            sizes[1],
            InputSignal.parse("gaussian"),
            4,
            Nonlinearity.parse("legendre:" + sizes[2]),
            0,
            0);
    records =
        IntStream.range(0, Math.max(10, 300_000 / sizes[0]))
            .mapToObj(run -> scenario.draw(new Streams(0, shape, run)).experiment())
            .toArray(Experiment[]::new);
    structure = Samples.atRest(Legendre.withTerms(sizes[2]), sizes[1]);
  }

  private Experiment record() {
    next = (next + 1) % records.length;
    return records[next];
  }

  @Benchmark
  public double[] kop() {
    return KernelEstimator.KOP
        .fit(Problem.of(record(), structure))
        .normalised(Normalisation.FIRST)
        .uncertainty()
        .orElseThrow()
        .tapDeviations();
  }

  @Benchmark
  public Moments moments() {
    return Moments.of(record(), structure);
  }

  /** One evaluation of the objective with its N x N matrix. The paper's recipe takes a thousand. */
  @Benchmark
  public RealMatrix denseEvaluation() {
    DenseOracle oracle = new DenseOracle(record(), structure.lags(), structure.basis().terms());
    RealMatrix w = oracle.toeplitz(Vectors.unit(structure.basis().terms(), 1));
    RealMatrix sigma =
        w.multiply(oracle.kernel("tc", 0.8, 0))
            .multiply(w.transpose())
            .add(MatrixUtils.createRealIdentityMatrix(w.getRowDimension()));
    return new CholeskyDecomposition(sigma.add(sigma.transpose()).scalarMultiply(0.5)).getL();
  }
}
