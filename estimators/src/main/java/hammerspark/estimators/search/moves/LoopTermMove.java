package hammerspark.estimators.search.moves;

import hammerspark.estimators.blocks.Chain;
import hammerspark.estimators.blocks.Loop;
import hammerspark.estimators.blocks.LoopTerm;
import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.numerics.Vectors;
import hammerspark.estimators.refinement.Attempt;
import hammerspark.estimators.refinement.Solution;
import hammerspark.estimators.search.Move;
import hammerspark.estimators.search.Space;
import hammerspark.estimators.search.starts.LoopStart;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Gives a loop a further term, or takes one out. A new term starts with no size. */
record LoopTermMove() implements Move {
  /** The steps of a curve of the level or the rate. They follow a cubic to a thousandth. */
  private static final int FINE = 7;

  /** Those of a curve that a signal multiplies, which may lean and bend once. */
  private static final int COARSE = 3;

  /**
   * A sharp step, as of dry friction, starts by rising within about one part in so many of the
   * range.
   */
  private static final double SHARP = 20;

  /** So many inputs get terms, in the order of the search. The products grow with their square. */
  private static final int MOST_INPUTS = 4;

  @Override
  public String name() {
    return "loop term";
  }

  @Override
  public List<Attempt> neighbours(Space space, Solution from) {
    OutputModel model = from.model();
    if (model.loop().isEmpty()) {
      return List.of();
    }
    Loop loop = model.loop().get();
    List<OutputModel> models = new ArrayList<>();
    for (LoopTerm term : offered(space, model, loop)) {
      if (loop.terms().stream().noneMatch(own -> own.label().equals(term.label()))) {

        models.add(
            woken(
                space,
                model.withOutput(
                    Chain.of(
                        withTerm(
                            term.sees(Loop.RATE) && loop.states() < 2
                                ? loop.withFurtherPole()
                                : loop,
                            term)))));
      }
    }
    for (LoopTerm term : loop.terms()) {
      models.add(
          model.withOutput(
              Chain.of(
                  loop.withTerms(
                      loop.terms().stream().filter(other -> !other.equals(term)).toList()))));
    }
    return models.stream().map(other -> space.shared(from, other)).toList();
  }

  private static Loop withTerm(Loop loop, LoopTerm term) {
    return loop.withTerms(Stream.concat(loop.terms().stream(), Stream.of(term)).toList());
  }

  private static List<LoopTerm> offered(Space space, OutputModel model, Loop loop) {
    int signals = loop.centres().length;
    IntFunction<double[]> along = place -> Vectors.unit(signals, place);
    int[] states = loop.integrates() ? new int[] {Loop.RATE} : new int[] {Loop.LEVEL, Loop.RATE};
    int[] inputs =
        Arrays.stream(space.inputs())
            .boxed()
            .sorted(Comparator.comparing(input -> model.input(input).idle()))
            .limit(MOST_INPUTS)
            .mapToInt(input -> Loop.INPUTS + input)
            .toArray();
    List<LoopTerm> terms = new ArrayList<>();
    for (int state : states) {
      terms.add(
          LoopTerm.around(
              0, Vectors.scaled(FINE / 3.0, along.apply(state)), FINE, LoopTerm.NO_FACTOR, false));
      // Friction turns where the speed is zero. If y is a speed, that may be anywhere in its range.
      for (double place :
          state == Loop.RATE ? new double[1] : Vectors.grid(-0.8, 0.8, 2 * FINE + 3)) {
        terms.add(
            LoopTerm.around(
                SHARP * place,
                Vectors.scaled(SHARP, along.apply(state)),
                1,
                LoopTerm.NO_FACTOR,
                true));
      }
    }
    int[] all = IntStream.concat(Arrays.stream(states), Arrays.stream(inputs)).toArray();
    for (int factor : all) {
      for (int place : all) {
        if (place != factor && place != Loop.RATE) {
          terms.add(LoopTerm.around(0, along.apply(place), COARSE, factor, false));
        }
      }
    }
    // A plant that rises faster than it falls bends along the gap between an input and the level.
    for (int input : inputs) {
      for (int sign : loop.integrates() ? new int[0] : new int[] {-1, 1}) {
        terms.add(
            LoopTerm.around(
                0,
                Vectors.scaled(
                    FINE / 3.0, Vectors.plus(along.apply(input), sign, along.apply(Loop.LEVEL))),
                FINE,
                LoopTerm.NO_FACTOR,
                true));
      }
    }
    return terms;
  }

  private static OutputModel woken(Space space, OutputModel model) {
    OutputModel all = model;
    for (int input : space.inputs()) {
      all = model.loopSees(input) ? LoopStart.woken(space, all, input, 1) : all;
    }
    return all;
  }
}
