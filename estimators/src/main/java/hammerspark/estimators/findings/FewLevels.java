package hammerspark.estimators.findings;

import hammerspark.estimators.model.Code;
import hammerspark.estimators.model.Finding;
import java.util.ArrayList;
import java.util.List;

/** An input that takes too few values to show its curve. */
final class FewLevels implements Check {
  /** So many levels show the usual bends. */
  private static final int ENOUGH = 5;

  @Override
  public List<Finding> of(Subject subject) {
    Integer terms = subject.terms();
    List<Finding> findings = new ArrayList<>();
    for (int input = 0; input < subject.names().size(); input++) {
      String name = subject.names().get(input);
      int levels = subject.summary().input(input).levels().size();
      if (levels == 1) {
        findings.add(
            Code.CONSTANT_INPUT.saying(
                name
                    + " is constant, so the model cannot say what it does; move it, or leave it"
                    + " out"));
      } else if (levels == 2) {
        findings.add(
            Code.FEW_LEVELS.saying(
                name
                    + " has only two levels, which cannot show a nonlinearity, so f is the straight"
                    + " line through them"));
      } else if (levels < (terms == null ? ENOUGH : terms)) {
        findings.add(
            Code.FEW_LEVELS.formatted(
                "%s has only %d levels, too few for %s terms, so f is known at those levels alone",
                name, levels, terms != null ? terms : "more than " + levels));
      }
    }
    return findings;
  }
}
