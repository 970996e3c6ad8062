package hammerspark.estimators.blocks;

import hammerspark.estimators.numerics.Matrices;
import hammerspark.estimators.numerics.Vectors;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;

/**
 * The uncertainty of a model, as models near it. The error of any quantity follows from how that
 * quantity differs among them, so one ensemble serves taps, curves and gains of every structure.
 *
 * @param groups the model's own group first, then those of its rivals
 */
public record Ensemble(List<Group> groups) implements Serializable {
  /** A step of this many standard deviations is small enough for first order to hold. */
  public static final double STEP = 1e-4;

  /**
   * A model a small step along one independent direction of error.
   *
   * @param size the step, in standard deviations
   */
  public record Step(OutputModel model, double size) implements Serializable {}

  /**
   * One fitted model with its directions of error.
   *
   * @param weight its share of the belief
   */
  public record Group(OutputModel centre, List<Step> steps, double weight) implements Serializable {
    /** Returns the group with every model changed. */
    public Group map(UnaryOperator<OutputModel> change) {
      return new Group(
          change.apply(centre),
          steps.stream().map(step -> new Step(change.apply(step.model()), step.size())).toList(),
          weight);
    }

    /** Returns the same models with another weight. */
    public Group weighing(double other) {
      return new Group(centre, steps, other);
    }
  }

  /** Returns the ensemble of one model with no rivals. */
  public static Ensemble of(OutputModel centre, List<Step> steps) {
    return new Ensemble(List.of(new Group(centre, steps, 1)));
  }

  /** Returns the ensemble with every model changed. */
  public Ensemble map(UnaryOperator<OutputModel> change) {
    return new Ensemble(groups.stream().map(group -> group.map(change)).toList());
  }

  /**
   * Returns the groups whose models pass a test, with weights that add up to one. The first must
   * pass.
   */
  public Ensemble only(Predicate<OutputModel> test) {
    List<Group> kept = groups.stream().filter(group -> test.test(group.centre())).toList();
    double total = kept.stream().mapToDouble(Group::weight).sum();
    return new Ensemble(
        kept.stream().map(group -> group.weighing(group.weight() / total)).toList());
  }

  /**
   * Returns the groups of the model's own structure. Only their blocks can be compared one by one.
   */
  public Ensemble alike() {
    return only(groups.get(0).centre()::alike);
  }

  /**
   * Returns vectors v such that the sum of v v' is the covariance of a quantity: the weighted mean
   * of each group's covariance and of its squared distance from the first (Buckland et al., 1997).
   */
  public List<double[]> directions(Function<OutputModel, double[]> quantity) {
    double[] own = quantity.apply(groups.get(0).centre());
    List<double[]> directions = new ArrayList<>();
    for (Group group : groups) {
      double root = Math.sqrt(group.weight());
      double[] centre = directions.isEmpty() ? own : quantity.apply(group.centre());
      directions.add(Vectors.scaled(root, Vectors.plus(centre, -1, own)));
      for (Step step : group.steps()) {
        directions.add(
            Vectors.scaled(
                root / step.size(), Vectors.plus(quantity.apply(step.model()), -1, centre)));
      }
    }
    return directions;
  }

  /** Returns the standard deviation of each entry of a quantity. */
  public double[] deviations(Function<OutputModel, double[]> quantity) {
    List<double[]> directions = directions(quantity);
    double[] sizes = new double[directions.get(0).length];
    for (double[] direction : directions) {
      Vectors.addTo(sizes, 1, Vectors.product(direction, direction));
    }
    for (int i = 0; i < sizes.length; i++) {
      sizes[i] = Math.sqrt(sizes[i]);
    }
    return sizes;
  }

  /** Returns the covariance matrix of a quantity. */
  public double[][] covariance(Function<OutputModel, double[]> quantity) {
    return Matrices.gram(Matrices.transpose(directions(quantity).toArray(double[][]::new)));
  }
}
