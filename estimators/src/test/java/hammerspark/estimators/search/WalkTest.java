package hammerspark.estimators.search;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import hammerspark.estimators.Plants;
import hammerspark.estimators.model.Code;
import hammerspark.estimators.model.Finding;
import hammerspark.estimators.refinement.Attempt;
import hammerspark.estimators.refinement.Solution;
import hammerspark.estimators.search.moves.Moves;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class WalkTest {
  private final Random random = new Random(5);
  private final double[] u = Plants.steps(random, 1000);
  private final Space space =
      Spaces.of(
          u,
          Plants.noisy(Plants.lag(Plants.lag(Plants.valve(u), 0.85, 4), 0.6, 0), 0.01, 0, random));
  private final Solution poor = Spaces.refined(space, Spaces.lags(space, 1, 0.5));

  @Test
  void endsAtAnEquallyGoodModelInWhateverOrderItTriesTheMoves() {
    List<Move> moves = new ArrayList<>(Moves.of(0));
    Criterion criterion = space.independent();
    double best =
        criterion.score(
            Spaces.walk(space)
                .from(Spaces.refined(space, Spaces.lags(space, 4, 0.85, 0.6)), moves));
    for (int order = 0; order < 6; order++) {
      Collections.shuffle(moves, new Random(order));
      Solution end = Spaces.walk(space).from(poor, moves);
      assertThat(Shape.of(end).toString()).matches("legendre:4, delay 4, filter ./2");
      assertThat(criterion.score(end)).isCloseTo(best, within(criterion.priceOfPart(0)));
    }
  }

  @Test
  void rivalsOfTheEndOfAWalkNeedNoNewForecastButThoseOfAnotherModelDo() {
    Solution end = Spaces.walk(space).from(poor, Moves.of(0));
    int before = space.refinement().evaluations();
    List<Move> curve = Moves.ofChain(0).subList(0, 1);
    assertThat(Spaces.walk(space).rivals(end, curve, -1, 3)).isEmpty();
    assertThat(space.refinement().evaluations()).isEqualTo(before);
    assertThat(Spaces.walk(space).rivals(poor, curve, 24, Walk.TRIES))
        .hasSize(Walk.TRIES)
        .allMatch(rival -> rival.blocks().delay() == poor.blocks().delay());
  }

  @Test
  void doesNotRefineAShapeAgainFromAStartThatPromisesNoMore() {
    SearchTrace trace = new SearchTrace(true);
    Walk walk = new Walk(space, space.independent(), trace);
    List<Attempt> attempts = List.of(Attempt.of(Spaces.lags(space, 4, 0.85, 0.6), false));
    assertThat(walk.step(poor, "first", attempts)).isNotEqualTo(poor);
    assertThat(walk.step(poor, "again", attempts)).isEqualTo(poor);
    assertThat(trace.lines())
        .filteredOn(line -> line.contains("filter 0/2"))
        .singleElement()
        .asString()
        .contains("* first");
  }

  @Test
  void refinesNoNeighbourWhoseForecastLosesAndOnlyAFewOfThoseThatWin() {
    SearchTrace trace = new SearchTrace(true);
    Walk walk = new Walk(space, space.independent(), trace);
    IntFunction<Attempt> late = delay -> Attempt.of(Spaces.lags(space, delay, 0.85, 0.6), false);
    assertThat(walk.step(poor, "hopeless", List.of(late.apply(60), late.apply(90))))
        .isEqualTo(poor);
    assertThat(trace.lines()).noneMatch(line -> line.contains("hopeless"));
    assertThat(
            walk.step(poor, "many", IntStream.range(0, 9).mapToObj(late).toList()).blocks().delay())
        .isEqualTo(4);
    assertThat(trace.lines())
        .filteredOn(line -> line.contains("many"))
        .hasSizeBetween(1, Walk.TRIES);
  }

  @Test
  void startsThatAreAlikeGetMoreTriesOnlyIfTheFirstGains() {
    Solution right = Spaces.walk(space).from(poor, Moves.of(0));
    List<Attempt> attempts =
        IntStream.range(2, 7)
            .mapToObj(delay -> Attempt.of(Spaces.lags(space, delay, 0.85, 0.6), false))
            .toList();
    assertThat(Spaces.walk(space).refineAlike("start", attempts, right)).hasSize(1);
    assertThat(Spaces.walk(space).refineAlike("start", attempts, poor)).hasSize(Walk.TRIES);
  }

  @Test
  void saysSoWhenItsBudgetRunsOut() {
    SearchTrace trace = new SearchTrace(false);
    new Walk(space, space.independent(), trace).from(poor, Moves.of(0));
    assertThat(trace.findings()).isEmpty();
    Solution early = new Walk(space, space.independent(), trace, 1).from(poor, Moves.of(0));
    assertThat(early.meanSquare()).isLessThan(poor.meanSquare());
    assertThat(trace.findings()).extracting(Finding::code).containsExactly(Code.NOT_CONVERGED);
    assertThat(trace.lines()).isEmpty();
  }

  @Test
  void refinesTheBestNeighbourOfAMoveThatNoStepForesees() {
    SearchTrace trace = new SearchTrace(true);
    Move leap =
        new Move() {
          @Override
          public String name() {
            return "leap";
          }

          @Override
          public List<Attempt> neighbours(Space within, Solution from) {
            return IntStream.of(60, 90)
                .mapToObj(delay -> Attempt.of(Spaces.lags(within, delay, 0.85, 0.6), false))
                .toList();
          }

          @Override
          public boolean foreseeable(Solution from) {
            return false;
          }
        };

    assertThat(new Walk(space, space.independent(), trace).from(poor, List.of(leap)))
        .isEqualTo(poor);
    assertThat(trace.lines()).filteredOn(line -> line.contains("leap")).hasSize(1);
  }
}
