package hammerspark.estimators;

import hammerspark.estimators.methods.AlternatingLeastSquares;
import hammerspark.estimators.methods.Estimator;
import hammerspark.estimators.methods.KernelEstimator;
import hammerspark.estimators.methods.KnownOrderEstimator;
import hammerspark.estimators.methods.LinearEstimator;
import hammerspark.estimators.methods.RobustEstimator;
import hammerspark.estimators.methods.SimplexEstimator;
import hammerspark.estimators.methods.SmoothEstimator;
import hammerspark.estimators.methods.TwoStage;
import hammerspark.estimators.model.Fit;
import hammerspark.estimators.model.UnidentifiableException;
import hammerspark.estimators.moments.Problem;
import hammerspark.estimators.pipeline.Estimates;
import hammerspark.estimators.pipeline.SearchingEstimator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Finds estimators by name: the built-in ones, and those that other jars provide as services. */
public final class Estimators {
  private static final List<Estimator> BUILT_IN =
      List.of(
          SearchingEstimator.AUTO,
          KernelEstimator.KOP,
          SearchingEstimator.KOP_OE,
          KernelEstimator.DC,
          KernelEstimator.SS,
          new RobustEstimator(),
          new SmoothEstimator(),
          new SimplexEstimator(),
          new LinearEstimator(),
          new TwoStage(),
          new AlternatingLeastSquares(),
          new KnownOrderEstimator());

  private Estimators() {}

  /**
   * Fits a problem, if the estimator takes as many inputs as it has.
   *
   * @throws UnidentifiableException if it does not, or the data cannot give a model
   */
  public static Fit fit(Estimator estimator, Problem problem) {
    return Estimates.fitted(estimator, problem);
  }

  /** Tells whether an estimator chooses its own blocks, and so can fit any structure. */
  public static boolean choosesBlocks(Estimator estimator) {
    return estimator instanceof SearchingEstimator;
  }

  /**
   * Returns the estimator of this name.
   *
   * @throws IllegalArgumentException if there is none; the message lists the names
   */
  public static Estimator named(String name) {
    return Stream.<Supplier<List<Estimator>>>of(() -> BUILT_IN, Estimators::all)
        .flatMap(source -> source.get().stream())
        .filter(estimator -> estimator.name().equals(name))
        .findFirst()
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "unknown estimator '"
                        + name
                        + "'; the estimators are "
                        + all().stream().map(Estimator::name).collect(Collectors.joining(", "))));
  }

  /**
   * Returns the built-in estimators, then those that the thread's class loader provides.
   *
   * @throws IllegalArgumentException if one cannot be loaded, or two share a name
   */
  public static List<Estimator> all() {
    Map<String, Estimator> found = new LinkedHashMap<>();
    try {
      for (Iterable<Estimator> source : List.of(BUILT_IN, ServiceLoader.load(Estimator.class))) {
        for (Estimator estimator : source) {
          if (found.putIfAbsent(estimator.name(), estimator) != null) {
            throw new IllegalArgumentException(
                estimator.getClass().getName()
                    + " takes the name '"
                    + estimator.name()
                    + "', which another estimator has");
          }
        }
      }
    } catch (ServiceConfigurationError broken) {
      throw new IllegalArgumentException(
          "an estimator cannot be loaded: " + broken.getMessage(), broken);
    }
    return List.copyOf(found.values());
  }
}
