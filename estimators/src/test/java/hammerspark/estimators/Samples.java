package hammerspark.estimators;

import hammerspark.estimators.basis.Basis;
import hammerspark.estimators.basis.Legendre;
import hammerspark.estimators.model.Experiment;
import hammerspark.estimators.model.Initial;
import hammerspark.estimators.model.Structure;
import hammerspark.estimators.simulation.InputSignal;
import hammerspark.estimators.simulation.Nonlinearity;
import hammerspark.estimators.simulation.Scenario;
import hammerspark.estimators.simulation.Streams;
import hammerspark.estimators.simulation.Trial;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Records that the tests share. */
public final class Samples {
  public static final Structure PAPER = Samples.atRest(Legendre.withTerms(5), 30);

  private Samples() {}

  public static Trial paper(double snr, int run) {
    return Scenario.paper(snr).draw(new Streams(7, "test", run));
  }

  public static Trial small(int samples, int lags, int terms, int run) {
    return new Scenario(
            20,
            samples,
            lags,
            InputSignal.parse("gaussian"),
            2,
            Nonlinearity.parse("legendre:" + terms),
            0,
            0)
        .draw(new Streams(7, "small", run));
  }

  public static double[] normal(Random random, int length) {
    return DoubleStream.generate(random::nextGaussian).limit(length).toArray();
  }

  /**
   * Returns 5 + a first-order lag of u + u^2 / 2, some rows late, from a state that is not rest.
   */
  public static Experiment lag(double[] u, double pole, int delay, double noise, long seed) {
    Random random = new Random(seed);
    double[] y = new double[u.length];
    double state = 1.5;
    for (int t = 0; t < u.length; t++) {
      double x = t < delay ? 0.3 : u[t - delay];
      state = pole * state + (1 - pole) * (x + x * x / 2);
      y[t] = 5 + state + noise * random.nextGaussian();
    }
    return Experiment.of(u, y);
  }

  public static double median(IntToDoubleFunction value, int count) {
    return IntStream.range(0, count).mapToDouble(value).sorted().toArray()[count / 2];
  }

  /** Returns the paper's setting: at rest, one row of delay and no offset. */
  public static Structure atRest(Basis basis, int lags) {
    return new Structure(basis, lags, 1, 1, Initial.ZERO, false);
  }
}
