package hammerspark.jobs.study;

import hammerspark.estimators.simulation.Run;
import hammerspark.jobs.files.UsageException;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A grid of scenarios, each run many times. Experiments are numbered run by run across the grid, so
 * that more runs only add higher numbers.
 *
 * @param title empty if it has none, as the description may be
 * @param settings the resolved keys, but for runs
 */
public record Study(
    String name,
    String title,
    String description,
    long runs,
    long seed,
    List<Entrant> entrants,
    List<Cell> cells,
    Map<String, String> settings)
    implements Serializable {
  /** Returns the number of experiments. */
  public long size() {
    return runs * cells.size();
  }

  /** Returns the names of its estimators, with their settings. */
  public List<String> estimators() {
    return entrants.stream().map(Entrant::name).toList();
  }

  /** Returns the name of an experiment. */
  public String experiment(long index) {
    return cellOf(index).experiment(runOf(index));
  }

  /** Returns an experiment, and the truth behind it. */
  public Run draw(long index) {
    return cellOf(index).bench().draw(cellOf(index).streams(seed, runOf(index)));
  }

  /** Returns the most inputs that a scenario has. */
  public int inputs() {
    int most = 0;
    for (Cell cell : cells) {
      most = Math.max(most, cell.told().size());
    }
    return most;
  }

  public Cell cellOf(long index) {
    return cells.get((int) (index % cells.size()));
  }

  public long runOf(long index) {
    return index / cells.size();
  }

  /** Returns the number of the experiment with this name. */
  public long indexOf(String experiment) {
    Matcher parts = Pattern.compile("(.*),run=(\\d{1,13})").matcher(experiment);
    for (int cell = 0; parts.matches() && cell < cells.size(); cell++) {
      if (cells.get(cell).name().equals(parts.group(1))) {
        return Long.parseLong(parts.group(2)) * cells.size() + cell;
      }
    }
    throw new UsageException(
        "the study has no experiment '"
            + experiment
            + "'; its names look like '"
            + cells.get(0).experiment(0)
            + "'. Give the same study file and options as the sweep had");
  }
}
