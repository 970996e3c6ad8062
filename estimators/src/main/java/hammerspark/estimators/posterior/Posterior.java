package hammerspark.estimators.posterior;

import hammerspark.estimators.blocks.Ensemble;
import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.model.Fit;
import hammerspark.estimators.search.Criterion;
import java.util.List;
import java.util.stream.Stream;

/**
 * What a record leaves open: a model, and then its rivals. Bands, the expected error and the
 * verdict all come from their spread.
 */
public record Posterior(List<Rival> rivals) {
  /** Returns that of a fit which knows only its own bands, if any. */
  public static Posterior of(Fit fit) {
    List<Ensemble.Group> groups =
        fit.ensemble().orElse(Ensemble.of(fit.blocks(), List.of())).groups();
    return new Posterior(groups.stream().map(group -> new Rival(group, Rival.NOISE)).toList());
  }

  /** Returns the same with further rivals, whose odds are against all of those so far. */
  public Posterior against(List<Rival> others) {
    return new Posterior(
        Stream.concat(
                shares().stream(),
                others.stream().filter(other -> other.odds() > Rival.odds(Criterion.HOPELESS)))
            .toList());
  }

  /** Returns the same with another posterior's rivals, at some odds. */
  public Posterior against(Posterior other, double odds) {
    return against(other.shares().stream().map(rival -> rival.times(odds)).toList());
  }

  /** Returns the rivals with weights that add up to one. */
  List<Rival> shares() {
    double total = rivals.stream().mapToDouble(Rival::odds).sum();
    return rivals.stream().map(rival -> rival.times(1 / total)).toList();
  }

  public OutputModel model() {
    return rivals.get(0).models().centre();
  }

  /** Returns the rivals as the bands of a fit. */
  public Ensemble ensemble() {
    return new Ensemble(shares().stream().map(Rival::models).toList());
  }
}
