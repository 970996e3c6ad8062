package hammerspark.estimators.search.starts;

import hammerspark.estimators.basis.Basis;
import hammerspark.estimators.blocks.Curve;
import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.model.FreeRun;
import hammerspark.estimators.moments.Sample;
import hammerspark.estimators.numerics.Vectors;
import hammerspark.estimators.search.Space;

/** The output against a signal, in the rows where both are known. */
record Scatter(double[] x, double[] y) {
  /** Takes the output less a model's offset, which in a pool is each experiment's own. */
  static Scatter of(double[] signal, Space space, OutputModel model) {
    return of(signal, levelled(space, model));
  }

  /** Adding zero times NaN marks the rows in which the other is missing. */
  static Scatter of(double[] x, double[] y) {
    return Vectors.finite(x) && Vectors.finite(y)
        ? new Scatter(x, y)
        : new Scatter(
            Vectors.present(Vectors.plus(x, 0, y)), Vectors.present(Vectors.plus(y, 0, x)));
  }

  static double[] levelled(Space space, OutputModel model) {
    Sample sample = space.sample();
    return sample.joined(
        experiment ->
            Vectors.shifted(
                experiment.y(),
                -(sample.pooled() ? FreeRun.withOffsetFor(model, experiment, 1) : model).offset()));
  }

  /** Returns the nearest curve in a basis. */
  Curve curve(Basis basis) {
    return Curve.through(basis, x, y);
  }
}
