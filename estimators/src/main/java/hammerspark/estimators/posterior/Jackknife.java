package hammerspark.estimators.posterior;

import hammerspark.estimators.blocks.Ensemble;
import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.model.Code;
import hammerspark.estimators.search.strategy.Refined;
import hammerspark.estimators.validation.Judge;
import java.util.List;
import java.util.Optional;

/**
 * How a model moves when the judge leaves out each stretch of the record. Its variance is (k - 1) /
 * k times the squared distances of the k refits. Unlike the draws, it does not take the blocks and
 * the noise to be right.
 */
public final class Jackknife {
  private final Ensemble.Group models;
  private final Probe probe;

  private Jackknife(Ensemble.Group models, Probe probe) {
    this.models = models;
    this.probe = probe;
  }

  /** Returns the jackknife of a candidate, unless its record can spare no rows. */
  public static Optional<Jackknife> of(Refined candidate, Judge judge) {
    List<OutputModel> refits = judge.refits(candidate);
    if (refits.size() < 2) {
      return Optional.empty();
    }
    double size = Math.sqrt(refits.size() / (refits.size() - 1.0));
    return Optional.of(
        new Jackknife(
            new Ensemble.Group(
                candidate.model(),
                refits.stream().map(refit -> new Ensemble.Step(refit, size)).toList(),
                1),
            Probe.likeRecord(candidate.space().sample())));
  }

  /** Tells whether two of its deviations are still a slight error. */
  public boolean tight() {
    return 2 * Math.sqrt(spread(models)) < Disagreement.SLIGHT;
  }

  /** It rests on few refits, so it is a rival only where it is wider than a model's draws. */
  Optional<Rival> beside(Ensemble.Group draws) {
    return Optional.of(
            new Rival(
                models,
                Code.POOR_FIT.saying(
                    "the record cannot tell the response from what happened in one part of it;"
                        + " repeat each move, so that the model rests on more than one")))
        .filter(unused -> spread(models) > spread(draws));
  }

  private double spread(Ensemble.Group group) {
    return probe.distance(group, probe.output(group.centre()));
  }
}
