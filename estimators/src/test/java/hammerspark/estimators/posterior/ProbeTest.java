package hammerspark.estimators.posterior;

import static org.assertj.core.api.Assertions.assertThat;

import hammerspark.estimators.Identification;
import hammerspark.estimators.Plants;
import hammerspark.estimators.model.Channel;
import hammerspark.estimators.model.Experiment;
import hammerspark.estimators.model.Fit;
import hammerspark.estimators.moments.Sample;
import hammerspark.estimators.numerics.Vectors;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class ProbeTest {
  @Test
  void theStepsCrossTheUsualRangeAtOnceBothWaysThoughTheRecordNeverDoes() {
    double[] u = Plants.signal(800, t -> Math.floor(t / 20.0));
    Experiment record =
        Experiment.of(u, Plants.noisy(Plants.lag(u, 0.7, 1), 0.05, 0, new Random(1)));
    Fit fit = Identification.automatic().fit(record);
    Channel channel = fit.review().channels().get(0);
    Probe probe = Probe.ofSteps(fit.blocks(), List.of(channel), new Sample(List.of(record), false));
    double span = channel.to() - channel.from();
    assertThat(Vectors.differences(probe.runs().get(0)[0])).contains(span, -span);
  }
}
