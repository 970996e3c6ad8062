package hammerspark.estimators.model;

import hammerspark.estimators.blocks.Block;
import hammerspark.estimators.blocks.Chain;
import hammerspark.estimators.blocks.Curve;
import hammerspark.estimators.blocks.Delay;
import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.numerics.Vectors;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * A static nonlinearity f, then a delay and a linear block, then an offset: a view of the {@link
 * #blocks} of a model with one input.
 */
public final class HammersteinModel implements Serializable {
  private static final long serialVersionUID = 1;

  private final Structure structure;
  private final double[] coefficients;
  private final TransferFunction linearBlock;
  private final double offset;

  private HammersteinModel(
      Structure structure, double[] coefficients, TransferFunction linearBlock, double offset) {
    this.structure = structure;
    this.coefficients = coefficients;
    this.linearBlock = linearBlock;
    this.offset = offset;
  }

  /**
   * Returns the model with coefficients c in the structure's basis.
   *
   * @throws IllegalArgumentException if c does not fit the basis, or a value is not finite
   */
  public static HammersteinModel of(
      Structure structure, double[] c, TransferFunction linearBlock, double offset) {
    if (c.length != structure.basis().terms() || !Vectors.finite(c) || !Double.isFinite(offset)) {
      throw new IllegalArgumentException(
          "a model in "
              + structure.basis()
              + " needs that many finite coefficients and a finite offset, not "
              + Arrays.toString(c)
              + " and "
              + offset);
    }
    return new HammersteinModel(structure, c.clone(), linearBlock, offset);
  }

  /** Returns the view of a model, if it has one input and only a curve, a delay and a filter. */
  static Optional<HammersteinModel> viewOf(OutputModel model, Extent extent) {
    List<Block> blocks = model.input(0).blocks();
    if (model.inputs().size() > 1
        || !model.output().blocks().isEmpty()
        || blocks.size() != 3
        || !(blocks.get(0) instanceof Curve curve && blocks.get(1) instanceof Delay delay)) {
      return Optional.empty();
    }
    return TransferFunction.viewOf(blocks.get(2))
        .map(
            filter ->
                new HammersteinModel(
                    new Structure(
                        curve.basis(),
                        extent.lags(),
                        delay.rows(),
                        extent.stride(),
                        Initial.of(model.start()),
                        extent.offset()),
                    curve.c(),
                    filter,
                    model.offset()));
  }

  /** Returns the same model as blocks. */
  public OutputModel blocks() {
    return OutputModel.of(
        List.of(
            Chain.of(
                new Curve(structure.basis(), coefficients),
                new Delay(structure.delay()),
                linearBlock.block())),
        offset,
        structure.initial().start());
  }

  /** Returns the basis, the lags, the delay and the assumptions. */
  public Structure structure() {
    return structure;
  }

  /** Returns the coefficients of f. */
  public double[] c() {
    return coefficients.clone();
  }

  /** Returns the impulse response over the lags. A block with poles goes on beyond them. */
  public double[] g() {
    return linearBlock.impulse(structure.lags());
  }

  /** Returns the linear block, without the delay. */
  public TransferFunction linearBlock() {
    return linearBlock;
  }

  /** Returns the constant that is added to the output. */
  public double offset() {
    return offset;
  }

  /** Returns f at each input. */
  public double[] f(double[] inputs) {
    return structure.basis().combine(coefficients, inputs);
  }

  /**
   * Returns the output for an input. The run starts at rest if the model was fitted so, and
   * otherwise as if the first input had stood for ever.
   */
  public double[] simulate(double[] inputs) {
    return blocks().simulate(inputs);
  }
}
