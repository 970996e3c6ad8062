package hammerspark.estimators.blocks;

import hammerspark.estimators.numerics.Vectors;
import java.util.List;

/** An exact integrator, as a tank's level is: y[t] = y[t - 1] + x[t], from zero. */
public record Integrator() implements Block {
  @Override
  public double[] simulate(double[] input, Start start) {
    return Vectors.runningSums(input);
  }

  @Override
  public double steady(double input) {
    return input;
  }

  @Override
  public List<double[]> freeResponses(int rows) {
    return List.of(Vectors.filled(rows, 1));
  }

  @Override
  public String label() {
    return "integrator";
  }

  @Override
  public boolean addsToStructure() {
    return true;
  }

  @Override
  public boolean integrates() {
    return true;
  }

  @Override
  public Linearisation linearised(double input) {
    return new Linearisation(new double[] {1}, new double[] {1, -1}, 0);
  }
}
