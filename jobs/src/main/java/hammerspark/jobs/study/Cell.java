package hammerspark.jobs.study;

import hammerspark.estimators.blocks.Blocks;
import hammerspark.estimators.model.Structure;
import hammerspark.estimators.simulation.Bench;
import hammerspark.estimators.simulation.Streams;
import hammerspark.jobs.tables.Fits;
import hammerspark.jobs.tables.TableRow;
import java.io.Serializable;
import java.util.List;

/**
 * One scenario of a study's grid.
 *
 * @param name the values of its axes, such as snr=10
 * @param keys its row in the tables
 * @param told what the estimators are told of each input, unless they are blind
 * @param order the number of poles that they are told
 * @param blocks what the estimators that can are asked to fit
 * @param figures whether gains, lags and bounds are worked out
 * @param stream the values that shape the data, so that another grid draws the same experiments
 * @param points for each input, the values at which the runs of one plant compare f
 */
public record Cell(
    String name,
    TableRow keys,
    Bench bench,
    List<Structure> told,
    int order,
    Blocks blocks,
    boolean blind,
    boolean figures,
    String stream,
    List<double[]> points)
    implements Serializable {
  /** Returns the name of one of its experiments. */
  public String experiment(long run) {
    return name + ",run=" + run;
  }

  public Streams streams(long seed, long run) {
    return new Streams(seed, stream, run);
  }

  /** Returns the time between two rows, which only a stored model may have. */
  public double sampleTime() {
    return keys.has(Fits.SAMPLE_TIME) ? keys.number(Fits.SAMPLE_TIME) : 1;
  }
}
