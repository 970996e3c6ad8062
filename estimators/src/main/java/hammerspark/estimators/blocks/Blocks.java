package hammerspark.estimators.blocks;

import java.util.Arrays;
import java.util.Locale;
import java.util.stream.Collectors;

/**
 * Which blocks a model has: what {@code --structure} asks for, and what a model turns out to be.
 */
public enum Blocks {
  /** A curve, then a filter. */
  HAMMERSTEIN,
  /** A filter, then a curve. */
  WIENER,
  /** A curve, a filter and another curve. */
  HAMMERSTEIN_WIENER,
  /** A filter, a curve and another filter. */
  WIENER_HAMMERSTEIN,
  /**
   * Whichever of these the data call for, with an integrator, backlash or a rate limit if they show
   * one.
   */
  AUTO;

  private final String label = name().toLowerCase(Locale.ROOT).replace('_', '-');

  /** Returns the name that the command line and the tables use. */
  public String label() {
    return label;
  }

  /**
   * Returns the value with a label.
   *
   * @throws IllegalArgumentException if there is none; the message lists the labels
   */
  public static Blocks parse(String label) {
    return Arrays.stream(values())
        .filter(blocks -> blocks.label().equalsIgnoreCase(label))
        .findFirst()
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "'"
                        + label
                        + "' is none of "
                        + Arrays.stream(values())
                            .map(Blocks::label)
                            .collect(Collectors.joining(", "))));
  }
}
