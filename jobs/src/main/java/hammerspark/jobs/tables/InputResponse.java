package hammerspark.jobs.tables;

import hammerspark.estimators.blocks.Block;
import hammerspark.estimators.blocks.Chain;
import hammerspark.estimators.blocks.Linearisation;
import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.figures.StepTest;
import hammerspark.estimators.numerics.Vectors;
import java.util.Arrays;
import org.apache.commons.math3.complex.Complex;

/**
 * What one input of a model does, in the forms that are drawn.
 *
 * @param test the step behind the input's gain
 * @param rows how long the response to that step is followed
 * @param stride of the model's taps
 */
public record InputResponse(StepTest test, int rows, int stride) {
  /**
   * Returns frequencies in radians per row, evenly spaced on a logarithmic scale. Shared taps say
   * nothing above their own Nyquist frequency, so they end there.
   */
  public double[] frequencies(OutputModel model, int count) {
    double highest = Math.PI / (model.input(test.input()).finite() ? stride : 1);
    double lowest = Math.min(0.2 / rows, highest / 100);
    return Arrays.stream(Vectors.grid(Math.log(lowest), Math.log(highest), count))
        .map(Math::exp)
        .toArray();
  }

  /**
   * Returns the chain's filters as one, with the gain of the step in place of its curves. It leaves
   * out the delay. A loop is linearised at the middle of the step.
   */
  public Filter filter(OutputModel model) {
    if (model.loop().isPresent()) {
      Linearisation local =
          model.linearised(test.input(), test.levelsAt(test.to() - test.size() / 2));
      return new Filter(local.b(), local.a());
    }
    Chain linear = model.input(test.input()).only(Block::linear);
    double gain = test.change(model) / test.size() / linear.steady(1);
    Linearisation whole = linear.linearised(0);
    return new Filter(
        Vectors.scaled(Double.isFinite(gain) && gain != 0 ? gain : 1, whole.b()), whole.a());
  }

  /** B/A, in rising powers of the delay. */
  public record Filter(double[] b, double[] a) {
    /** Returns the response at a frequency in radians per row. */
    public Complex at(double frequency) {
      return at(delay(frequency));
    }

    /** Returns the response of one row of delay. */
    static Complex delay(double frequency) {
      return new Complex(Math.cos(frequency), -Math.sin(frequency));
    }

    Complex at(Complex delay) {
      return value(b, delay).divide(value(a, delay));
    }

    private static Complex value(double[] polynomial, Complex delay) {
      double real = 0, imaginary = 0;
      for (int k = polynomial.length - 1; k >= 0; k--) {
        double next = real * delay.getReal() - imaginary * delay.getImaginary() + polynomial[k];
        imaginary = real * delay.getImaginary() + imaginary * delay.getReal();
        real = next;
      }
      return new Complex(real, imaginary);
    }
  }
}
