package hammerspark.jobs.fitting;

import hammerspark.estimators.blocks.Blocks;
import hammerspark.estimators.model.Experiment;
import hammerspark.estimators.simulation.Run;
import hammerspark.estimators.simulation.Trial;
import hammerspark.jobs.study.Study;
import hammerspark.jobs.tables.Column;
import hammerspark.jobs.tables.Fits;
import hammerspark.jobs.tables.SignalTables;
import hammerspark.jobs.tables.TableRow;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;

/** The rows that describe the experiments of a study themselves. */
public final class StudyTables {
  private StudyTables() {}

  static TableRow identity(Study study, long index) {
    return new TableRow()
        .set(Fits.EXPERIMENT, study.experiment(index))
        .set(Fits.RUN, study.runOf(index))
        .fillFrom(study.cellOf(index).keys());
  }

  static List<Column> inputs(Study study, long index) {
    int most = study.inputs();
    return IntStream.range(0, study.cellOf(index).told().size())
        .mapToObj(input -> SignalTables.input(input, most))
        .toList();
  }

  /** Returns the rows of the samples table for one experiment. */
  public static Iterator<TableRow> samples(Study study, long index) {
    Experiment experiment = study.draw(index).experiment();
    String name = study.experiment(index);
    List<Column> inputs = inputs(study, index);
    double step = study.cellOf(index).sampleTime();
    return IntStream.range(0, experiment.rows())
        .mapToObj(
            t -> {
              TableRow row =
                  new TableRow()
                      .set(Fits.EXPERIMENT, name)
                      .set(SignalTables.T, t * step)
                      .set(SignalTables.Y, experiment.y(t));
              for (int input = 0; input < inputs.size(); input++) {
                row.set(inputs.get(input), experiment.u(input, t));
              }
              return row;
            })
        .iterator();
  }

  /**
   * Returns the rows of the truth table for one experiment: one for each input. A stored model is
   * its own.
   */
  public static Iterator<TableRow> truth(Study study, long index) {
    Run run = study.draw(index);
    boolean straight =
        study.cellOf(index).keys().text(Fits.SYSTEM_STRUCTURE).equals(Blocks.WIENER.label());
    List<TableRow> rows = new ArrayList<>();
    for (int input = 0; input < run.experiment().inputs(); input++) {
      TableRow row =
          identity(study, index)
              .set(SignalTables.CHANNEL, input + 1)
              .set(Fits.DELAY, run.truth().input(input).delay())
              .set(SignalTables.TRUE_NOISE, run.noiseVariance());
      if (input < run.parts().size()) {
        Trial trial = run.parts().get(input);
        row.set(Fits.G, trial.g())
            .set(Fits.C, straight ? new double[] {0, 1} : trial.c().length == 0 ? null : trial.c())
            .set(Fits.B, trial.linearBlock().numerator())
            .set(Fits.A, trial.linearBlock().denominator());
      }
      rows.add(row);
    }
    return rows.iterator();
  }
}
