package hammerspark.estimators.search.starts;

import hammerspark.estimators.blocks.Backlash;
import hammerspark.estimators.blocks.Chain;
import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.moments.RecordSummary;
import hammerspark.estimators.refinement.Solution;
import hammerspark.estimators.search.Space;
import java.util.List;

/** Puts backlash ahead of an input's blocks. */
record BacklashStart() implements Extension {
  /** The widths that it starts with, as shares of the input's range. */
  private static final List<Double> WIDTHS = List.of(0.03, 0.1, 0.25);

  @Override
  public String name() {
    return "backlash at the input";
  }

  @Override
  public List<OutputModel> near(Space space, Solution from) {
    return groups(space, from).stream().flatMap(List::stream).toList();
  }

  @Override
  public List<List<OutputModel>> groups(Space space, Solution from) {
    return List.of(near(space, from.model()), inPlaceOfCurves(space, from));
  }

  /** A flat spot in the curve may have stood in for play. */
  @Override
  public List<OutputModel> inPlaceOfCurves(Space space, Solution from) {
    return Straight.ifBent(from.model(), space).map(model -> near(space, model)).orElse(List.of());
  }

  private static List<OutputModel> near(Space space, OutputModel model) {
    return Extension.eachInputWithout(
        Backlash.class,
        model,
        input -> {
          Chain chain = model.input(input);
          RecordSummary.Range range = space.summary().input(input);
          return WIDTHS.stream()
              .map(
                  share ->
                      chain.replacing(
                          0,
                          new Backlash(share * (range.high() - range.low())),
                          chain.blocks().get(0)))
              .toList();
        });
  }
}
