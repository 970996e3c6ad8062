package hammerspark.jobs.report;

import hammerspark.estimators.model.HammersteinModel;
import hammerspark.estimators.model.Structure;
import hammerspark.estimators.model.TransferFunction;
import hammerspark.estimators.model.Uncertainty;
import hammerspark.estimators.numerics.Vectors;
import hammerspark.jobs.tables.Fits;
import hammerspark.jobs.tables.StoredModel;
import hammerspark.jobs.tables.TableRow;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;

/** The curves of one model, each with a bounded number of points. */
final class Curves {
  private static final int INPUTS = 121;
  private static final int TAPS = 600;
  private static final int FREQUENCIES = 300;

  private Curves() {}

  static Map<String, Object> of(TableRow fit) {
    HammersteinModel model = StoredModel.modelOf(fit);
    double low = fit.number(Fits.U_MIN);
    double high = fit.number(Fits.U_MAX);
    double[] inputs =
        IntStream.range(0, INPUTS)
            .mapToDouble(i -> low + (high - low) * i / (INPUTS - 1))
            .toArray();
    Map<String, Object> curves = new LinkedHashMap<>();
    curves.put("u", inputs);
    curves.put("f", model.f(inputs));
    curves.put(
        "fSd",
        Uncertainty.deviationsOfF(
            model.structure().basis(), StoredModel.covarianceOf(fit), inputs));
    double[] g = response(model);
    addResponses(curves, g, fit.numbers(Fits.G_SD), model.structure().delay());
    addBode(curves, model, g.length);
    return curves;
  }

  /** A response with poles is followed until it has all but died out. */
  private static double[] response(HammersteinModel model) {
    double[] g = model.g();
    while (model.linearBlock().order() > 0
        && g.length < Structure.MAX_LAGS
        && Vectors.norm(Arrays.copyOfRange(g, g.length * 3 / 4, g.length))
            > 0.02 * Vectors.norm(g)) {
      g = model.linearBlock().impulse(2 * g.length);
    }
    return g;
  }

  private static void addResponses(
      Map<String, Object> curves, double[] g, double[] deviations, int delay) {
    double[] step = Vectors.runningSums(g);
    int every = (g.length + TAPS - 1) / TAPS;
    int[] taps = IntStream.iterate(0, k -> k < g.length, k -> k + every).toArray();
    curves.put("lag", Arrays.stream(taps).mapToDouble(k -> k + delay).toArray());
    curves.put("g", Arrays.stream(taps).mapToDouble(k -> g[k]).toArray());
    curves.put(
        "gSd",
        Arrays.stream(taps)
            .filter(k -> k < deviations.length)
            .mapToDouble(k -> deviations[k])
            .toArray());
    curves.put("step", Arrays.stream(taps).mapToDouble(k -> step[k]).toArray());
  }

  /** Shared taps say nothing above their own Nyquist frequency, so the plot ends there. */
  private static void addBode(Map<String, Object> curves, HammersteinModel model, int length) {
    TransferFunction block = model.linearBlock();
    double highest = Math.PI / (block.order() > 0 ? 1 : model.structure().stride());
    double lowest = Math.min(0.2 / length, highest / 100);
    double[] frequency = new double[FREQUENCIES];
    double[] gain = new double[FREQUENCIES];
    double[] phase = new double[FREQUENCIES];
    double previous = 0;
    for (int i = 0; i < FREQUENCIES; i++) {
      frequency[i] = lowest * Math.pow(highest / lowest, i / (FREQUENCIES - 1.0));
      Complex value =
          at(block.numerator(), frequency[i]).divide(at(block.denominator(), frequency[i]));
      previous += Math.IEEEremainder(value.getArgument() - previous, 2 * Math.PI);
      gain[i] = 20 * Math.log10(value.abs());
      phase[i] = Math.toDegrees(previous - frequency[i] * model.structure().delay());
    }
    curves.put("frequency", frequency);
    curves.put("gain", gain);
    curves.put("phase", phase);
  }

  private static Complex at(double[] polynomial, double frequency) {
    Complex delay = new Complex(Math.cos(frequency), -Math.sin(frequency));
    Complex value = Complex.ZERO;
    for (int k = polynomial.length - 1; k >= 0; k--) {
      value = value.multiply(delay).add(polynomial[k]);
    }
    return value;
  }
}
