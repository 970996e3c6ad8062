package hammerspark.estimators.evidence;

import hammerspark.estimators.numerics.Cholesky;
import hammerspark.estimators.numerics.Matrices;
import hammerspark.estimators.numerics.Vectors;
import java.util.Arrays;

/**
 * An approximate Hessian of the evidence at a point, in two blocks.
 *
 * <p>The data fix the shape of c sharply. Its block is the Schur complement that is left once g has
 * followed c. Only the prior fixes the length of c, so that goes with the kernel's parameters, in a
 * block of average information. Each block is kept as axes of one standard deviation, which serve
 * both as the optimiser's coordinates and as a Laplace approximation.
 */
final class Curvature {
  /** Keeps a step finite along a parameter that the data say nothing about. */
  static final double LEAST_INFORMATION = 0.02;

  private final Evaluation point;

  private final double[][] shapeAxes;
  private final double[][] priorAxes;

  /** How z moves with each coefficient, negated. */
  private final double[][] byCoefficient;

  /** How z moves with the log length of c and with each parameter of the kernel. */
  private final double[][] byPrior;

  Curvature(Evidence evidence, int[] freeTerms, Evaluation point) {
    this.point = point;
    double[][] swept = evidence.swept(point);
    double[][] termWeights = evidence.termWeights(point);
    double[][] pulls = evidence.slopes(point);
    for (int a = 0; a < pulls.length; a++) {
      pulls[a] = point.factor().transposeTimes(pulls[a]);
    }
    double[][] pushes = pushes(point);
    double[][] both = Arrays.copyOf(pulls, pulls.length + pushes.length);
    System.arraycopy(pushes, 0, both, pulls.length, pushes.length);
    double[][] moves = Evidence.solve(swept, both);
    byCoefficient = Arrays.copyOf(moves, pulls.length);
    byPrior = Arrays.copyOfRange(moves, pulls.length, moves.length);

    double[][] schur = new double[pulls.length][];
    for (int a = 0; a < pulls.length; a++) {
      schur[a] =
          Vectors.plus(termWeights[a], -1 / point.noise(), Matrices.times(pulls, byCoefficient[a]));
    }
    double[][] shapes = shapeChanges(point.c(), termWeights, freeTerms);
    Roughness roughness = evidence.roughness();
    Cholesky factor = Cholesky.of(Matrices.congruent(shapes, roughness.stiffen(schur, point.c())));
    if (factor.kept().length < shapes.length) {
      // Away from an optimum the complement may be indefinite. Q bounds it from above.
      factor = Cholesky.of(Matrices.congruent(shapes, roughness.stiffen(termWeights, point.c())));
    }
    double[][] axes = factor.inverseRoot();
    Arrays.setAll(axes, i -> Matrices.transposeTimes(shapes, axes[i]));
    shapeAxes = axes;

    // The average information is (S z)' (I - inv(M)) (S z) / noise.
    double[][] information = new double[pushes.length][];
    for (int i = 0; i < pushes.length; i++) {
      information[i] =
          Vectors.scaled(
              0.5 / point.noise(), Matrices.times(pushes, Vectors.plus(pushes[i], -1, byPrior[i])));
      information[i][i] += LEAST_INFORMATION;
    }
    priorAxes = Cholesky.of(information).inverseRoot();
  }

  /** Returns S z for the log length of c, where S is 2I, and for each parameter of the kernel. */
  private static double[][] pushes(Evaluation point) {
    double[][] pushes = new double[point.parameters().length + 1][];
    pushes[0] = Vectors.scaled(2, point.z());
    for (int i = 1; i < pushes.length; i++) {
      pushes[i] = point.factor().slopeTimes(i - 1, point.z());
    }
    return pushes;
  }

  /** Returns changes of the free terms that keep c'Qc to first order, and so c's length. */
  private static double[][] shapeChanges(double[] c, double[][] termWeights, int[] freeTerms) {
    double[] pull = Matrices.times(termWeights, c);
    double length = Vectors.dot(c, pull);
    int pivot = freeTerms[0];
    for (int term : freeTerms) {
      pivot = Math.abs(c[term] * pull[term]) > Math.abs(c[pivot] * pull[pivot]) ? term : pivot;
    }
    double[][] changes = new double[freeTerms.length - 1][];
    int count = 0;
    for (int term : freeTerms) {
      if (term != pivot) {
        changes[count++] = Vectors.plus(Vectors.unit(c.length, term), -pull[term] / length, c);
      }
    }
    return changes;
  }

  Evaluation point() {
    return point;
  }

  /**
   * Evaluates the evidence some way along the axes. The objective is twice a log likelihood, so a
   * coordinate of sqrt 2 is one standard deviation, and the Hessian is near the identity.
   */
  Evaluation move(Evidence evidence, double[] coordinates, double[] gradient) {
    double[] c = point.c().clone();
    double[] prior = Vectors.concat(new double[1], point.parameters());
    for (int i = 0; i < coordinates.length; i++) {
      boolean shape = i < shapeAxes.length;
      Vectors.addTo(
          shape ? c : prior,
          coordinates[i] / Math.sqrt(2),
          shape ? shapeAxes[i] : priorAxes[i - shapeAxes.length]);
    }
    double length = Math.exp(prior[0]);
    Evaluation moved =
        evidence.at(Vectors.scaled(length, c), Arrays.copyOfRange(prior, 1, prior.length));
    System.arraycopy(gradient(moved, length), 0, gradient, 0, gradient.length);
    return moved;
  }

  /** Returns the gradient along the axes, at a point where c is longer by a factor. */
  double[] gradient(Evaluation at, double length) {
    double[] byPriorParts =
        Vectors.concat(new double[] {Vectors.dot(at.c(), at.byCoefficient())}, at.byParameter());
    return Vectors.scaled(
        1 / Math.sqrt(2),
        Vectors.concat(
            Vectors.scaled(length, Matrices.times(shapeAxes, at.byCoefficient())),
            Matrices.times(priorAxes, byPriorParts)));
  }

  /** Returns the axes of c's shape. */
  double[][] shapeAxes() {
    return shapeAxes;
  }

  /** Returns the axes of the log length of c and the kernel's parameters. */
  double[][] priorAxes() {
    return priorAxes;
  }

  double[][] byCoefficient() {
    return byCoefficient;
  }

  double[][] byPrior() {
    return byPrior;
  }
}
