package hammerspark.estimators.refinement;

import hammerspark.estimators.blocks.Chain;
import hammerspark.estimators.blocks.Ensemble;
import hammerspark.estimators.blocks.Onset;
import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.blocks.Sensing;
import hammerspark.estimators.blocks.Start;
import hammerspark.estimators.model.Code;
import hammerspark.estimators.model.UnidentifiableException;
import hammerspark.estimators.numerics.Cholesky;
import hammerspark.estimators.numerics.Filters;
import hammerspark.estimators.numerics.Matrices;
import hammerspark.estimators.numerics.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * The Cramér-Rao bound of a model on a record: the least error that an unbiased estimator of all
 * its parameters can have. With J the derivatives of the output, whitened by the noise's filter,
 * and s² the variance of the white noise, the covariance of the parameters is at least s² inv(J'J).
 */
public final class InformationBound {
  /**
   * A parameter with less than this share of its information to itself only repeats others, as the
   * gain does that a curve and a filter share. No figure that the record can show depends on it.
   */
  private static final double REPEATS = 1e-11;

  private InformationBound() {}

  /** Returns the bound as models near the true one, so that it gives that of any quantity. */
  public static Ensemble of(OutputModel truth, double[][] inputs) {
    List<double[]> columns = new ArrayList<>();
    Supplier<double[]> arrays = () -> new double[inputs[0].length];
    for (int input : truth.active()) {
      ChainRun run =
          ChainRun.of(truth.input(input), new Input(inputs[input]), truth.start(), false);
      columns.addAll(run.byParameter(run.output(), arrays));
    }
    Sensing sensing = truth.sensing(truth.sum(inputs), inputs, Onset.of(truth.start()));
    sensing.pass(columns, arrays);
    columns.addAll(sensing.byParameter(arrays));
    // Only a plant that starts at rest is known to have no offset.
    columns.add(Vectors.filled(inputs[0].length, truth.start() == Start.REST ? 0 : 1));
    columns.replaceAll(column -> Filters.apply(truth.noise().d(), truth.noise().c(), column));
    double[][] information = Matrices.gram(columns.toArray(double[][]::new));
    double[] floors =
        IntStream.range(0, columns.size()).mapToDouble(i -> REPEATS * information[i][i]).toArray();
    double size = Ensemble.STEP * Math.sqrt(truth.noise().variance());
    return Ensemble.of(
        truth,
        Arrays.stream(Cholesky.of(information, floors).inverseRoot())
            .map(
                direction ->
                    moved(truth, Vectors.scaled(size, direction))
                        // Near the edge of what a block can be, the other way serves as well.
                        .or(() -> moved(truth, Vectors.scaled(-size, direction)))
                        .orElseThrow(
                            () ->
                                new UnidentifiableException(
                                    Code.UNIDENTIFIABLE,
                                    "the record does not fix the true parameters")))
            .map(model -> new Ensemble.Step(model, Ensemble.STEP))
            .toList());
  }

  private static Optional<OutputModel> moved(OutputModel truth, double[] step) {
    OutputModel model = truth.withOffset(truth.offset() + step[step.length - 1]);
    int from = 0;
    for (int place = 0; place <= truth.inputs().size(); place++) {
      boolean last = place == truth.inputs().size();
      Chain chain = last ? truth.output() : truth.input(place);
      double[] own = chain.idle() ? new double[0] : chain.parameters();
      Optional<Chain> other =
          own.length == 0
              ? Optional.of(chain)
              : chain.withParameters(
                  Vectors.plus(own, 1, Arrays.copyOfRange(step, from, from + own.length)));
      if (other.isEmpty()) {
        return Optional.empty();
      }
      model = last ? model.withOutput(other.get()) : model.withInput(place, other.get());
      from += own.length;
    }
    return Optional.of(model);
  }
}
