package hammerspark.estimators.refinement;

import hammerspark.estimators.blocks.Block;
import hammerspark.estimators.blocks.Chain;
import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.numerics.Cholesky;
import hammerspark.estimators.numerics.Matrices;
import hammerspark.estimators.numerics.Vectors;
import hammerspark.estimators.priors.Penalty;
import hammerspark.estimators.priors.Prior;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * A penalty as further rows of the least-squares problem.
 *
 * @param input the place of the chain that it concerns
 * @param columns [J r] of those rows, in the order of a layout
 * @param gram that of the columns
 */
record PriorTerm(int input, double[][] columns, double[][] gram, boolean adapts) {
  /** Returns the terms of some priors on the blocks that move in a layout. */
  static List<PriorTerm> of(List<Prior> priors, Layout layout) {
    OutputModel model = layout.attempt().model();
    int[] moving = layout.attempt().moving();
    List<PriorTerm> terms = new ArrayList<>();
    int first = 0;
    for (int place = 0; place <= moving.length && !priors.isEmpty(); place++) {
      int input = place < moving.length ? moving[place] : Prior.OUTPUT;
      Chain chain = input == Prior.OUTPUT ? model.output() : model.input(input);
      for (Block block : chain.blocks()) {
        for (Prior prior : priors) {
          for (Penalty penalty : prior.on(input, chain, block)) {
            terms.add(of(penalty, input, first, layout));
          }
        }
        first += block.parameters().length;
      }
    }
    return terms;
  }

  private static PriorTerm of(Penalty penalty, int input, int first, Layout layout) {
    double[][] all = Matrices.zeros(layout.size(), penalty.misses().length);
    System.arraycopy(penalty.slopes(), 0, all, first, penalty.slopes().length);
    layout.axes().turn(Arrays.asList(all));
    int[] free = layout.free(all.length);
    double[][] columns = new double[free.length + 1][];
    Arrays.setAll(
        columns, i -> i < free.length ? all[free[i]] : Vectors.scaled(-1, penalty.misses()));
    double[][] gram = new double[columns.length][];
    Arrays.setAll(
        gram,
        i ->
            Vectors.norm(columns[i]) == 0
                ? new double[columns.length]
                : Matrices.times(columns, columns[i]));
    return new PriorTerm(input, columns, gram, penalty.adapts());
  }

  int rows() {
    return columns[0].length;
  }

  /** Returns J inv(H) J', given the factor of H. */
  double[][] leverage(Cholesky factor) {
    return Matrices.gram(seen(factor));
  }

  /** Returns the trace of that. */
  double totalLeverage(Cholesky factor) {
    double trace = 0;
    for (double[] row : seen(factor)) {
      trace += Vectors.dot(row, row);
    }
    return trace;
  }

  private double[][] seen(Cholesky factor) {
    double[][] rows = Matrices.transpose(columns);
    Arrays.setAll(rows, row -> factor.forward(rows[row]));
    return rows;
  }
}
