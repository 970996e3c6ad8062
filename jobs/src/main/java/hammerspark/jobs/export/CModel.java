package hammerspark.jobs.export;

import hammerspark.estimators.blocks.Block;
import hammerspark.estimators.blocks.Chain;
import hammerspark.estimators.blocks.Curve;
import hammerspark.estimators.blocks.Loop;
import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.blocks.Start;
import hammerspark.estimators.numerics.Vectors;
import hammerspark.jobs.tables.BlockJson;
import hammerspark.jobs.tables.FitRow;
import hammerspark.jobs.tables.StoredModel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A model as a header and a source in C99, which allocate nothing and include nothing else. */
final class CModel {
  /** A curve is monotone if it keeps its direction over so many points of its input's range. */
  private static final int POINTS = 4096;

  private final NamedModel named;
  private final OutputModel model;
  private final String name;

  /** The blocks of each input, and then those of the output. */
  private final List<List<CBlock>> chains = new ArrayList<>();

  CModel(NamedModel named) {
    this.named = named;
    model = named.stored().blocks();
    name = named.name();
    for (int place = 0; place <= model.inputs().size(); place++) {
      List<Block> blocks =
          (place < model.inputs().size() ? model.input(place) : model.output()).blocks();
      List<CBlock> chain = new ArrayList<>();
      for (int index = 0; index < blocks.size(); index++) {
        Block block = blocks.get(index);
        String own = blockName(place, index, block);
        chain.add(block instanceof Loop loop ? CLoop.of(model, loop, own) : CBlock.of(block, own));
      }
      chains.add(chain);
    }
  }

  private String blockName(int place, int index, Block block) {
    return (place < model.inputs().size() ? "u" + place : "y")
        + "_"
        + String.valueOf(BlockJson.fields(block).get("type")).replace('-', '_')
        + index;
  }

  /** Returns both files, by their names. */
  Map<String, String> files() {
    return new TreeMap<>(Map.of(name + ".h", header(), name + ".c", source()));
  }

  private Stream<CBlock> blocks() {
    return chains.stream().flatMap(List::stream);
  }

  /**
   * Returns 1 if an input's curve rises throughout its fitted range, -1 if it falls, and otherwise
   * 0.
   */
  private int direction(int input) {
    StoredModel.Input range = named.stored().inputs().get(input);
    DoubleSummaryStatistics steps =
        Arrays.stream(
                Vectors.differences(
                    model
                        .input(input)
                        .curve()
                        .orElseThrow()
                        .at(Vectors.grid(range.low(), range.high(), POINTS))))
            .summaryStatistics();
    return steps.getMin() > 0 ? 1 : steps.getMax() < 0 ? -1 : 0;
  }

  private String header() {
    StringBuilder curves = new StringBuilder();
    for (int input : model.active()) {
      curves.append(
          """

          /* The static curve of u[%2$d]. Its scale is free: the filter after it makes up for it. */
          %1$s_real %1$s_curve_%2$d(%1$s_real u);
          """
              .formatted(name, input));
      curves.append(
          direction(input) == 0
              ? "/* It is not monotone over the fitted range, so it has no inverse. */\n"
              : """
              /* The u within the fitted range at which it comes nearest to a value. */
              %1$s_real %1$s_inverse_%2$d(%1$s_real value);
              """
                  .formatted(name, input));
    }
    return """
    /* A model that Hammerspark identified.
    %3$s */
    #ifndef %2$s_H
    #define %2$s_H

    #ifdef __cplusplus
    extern "C" {
    #endif

    #define %2$s_MODEL_ID "%9$s"
    #define %2$s_INPUTS %4$d
    /* In the unit of the log's time column, or 1 if it had none. */
    #define %2$s_SAMPLE_TIME %5$s

    /* The number type. For 32 bits, define HAMMERSPARK_REAL as float wherever this file is included. */
    #ifdef HAMMERSPARK_REAL
    typedef HAMMERSPARK_REAL %1$s_real;
    #else
    typedef double %1$s_real;
    #endif

    typedef struct {
        %1$s_real inputs[%2$s_INPUTS];
    %6$s} %1$s_state;

    /* Starts as if the inputs u had stood for ever. An integrator starts at zero. */
    void %1$s_start_steady(%1$s_state *state, const %1$s_real *u);

    /* Starts as predict does: %7$s. */
    void %1$s_start(%1$s_state *state, const %1$s_real *u);

    /* Takes the inputs of one sample, and returns the output of the same instant. In place of an
     * input that is not a finite number, it takes the last one that was. */
    %1$s_real %1$s_step(%1$s_state *state, const %1$s_real *u);
    %8$s
    #ifdef __cplusplus
    }
    #endif

    #endif
    """
        .formatted(
            name,
            named.macro(),
            named.description().stream()
                .map(line -> " * " + CText.inComment(line) + "\n")
                .collect(Collectors.joining()),
            model.inputs().size(),
            named.sampleTime(),
            indented(
                blocks()
                    .flatMap(block -> block.fields().stream())
                    .map(field -> field.replaceFirst("^real", name + "_real"))),
            model.start() == Start.REST ? "at rest, whatever u is" : "steady",
            curves,
            FitRow.idOf(named.row()));
  }

  private String source() {
    Set<String> helpers =
        blocks()
            .flatMap(block -> block.helpers().stream())
            .collect(Collectors.toCollection(TreeSet::new));
    helpers.add("hold");
    StringBuilder curves = new StringBuilder();
    for (int input : model.active()) {
      Chain chain = model.input(input);
      int index = chain.indexOf(Curve.class);
      String curve = blockName(input, index, chain.blocks().get(index));
      curves.append(
          function(
              "real " + name + "_curve_" + input + "(real u)",
              Stream.of("return " + curve + "(u);")));
      StoredModel.Input range = named.stored().inputs().get(input);
      int direction = direction(input);
      if (direction != 0) {
        helpers.add("invert");
        String ends =
            CText.number(direction > 0 ? range.low() : range.high())
                + ", "
                + CText.number(direction > 0 ? range.high() : range.low());
        curves.append(
            function(
                "real " + name + "_inverse_" + input + "(real value)",
                Stream.of("return invert(" + curve + ", " + ends + ", value);")));
      }
    }
    String arguments = "(" + name + "_state *state, const real *u)";
    return "/* See "
        + name
        + ".h. */\n#include \""
        + name
        + ".h\"\n\ntypedef "
        + name
        + "_real real;\n"
        + Stream.concat(helpers.stream().map(CText::resource), blocks().map(CBlock::definitions))
            .filter(text -> !text.isEmpty())
            .map(text -> "\n" + text)
            .collect(Collectors.joining())
        + function(
            "void " + name + "_start_steady" + arguments,
            Stream.concat(medians(), through(CBlock::start)))
        + function("void " + name + "_start" + arguments, start())
        + function(
            "real " + name + "_step" + arguments,
            Stream.concat(
                through(CBlock::step),
                Stream.of("return x + " + CText.number(model.offset()) + ";")))
        + curves;
  }

  /** An input that has never been a number stands at its median. */
  private Stream<String> medians() {
    return IntStream.range(0, model.inputs().size())
        .mapToObj(
            input ->
                "state->inputs["
                    + input
                    + "] = "
                    + CText.number(named.stored().inputs().get(input).step()[1])
                    + ";");
  }

  /** At rest, every block has seen zeros, whatever the one before it makes of a zero. */
  private Stream<String> start() {
    return model.start() == Start.STEADY
        ? Stream.of(name + "_start_steady(state, u);")
        : Stream.of("static " + name + "_state rest;", "(void)u;", "*state = rest;");
  }

  /**
   * Returns the statements that take each input through its chain, and their sum through the last.
   */
  private Stream<String> through(Function<CBlock, List<String>> statements) {
    List<String> lines = new ArrayList<>(List.of("real x, sum = 0;"));
    for (int place = 0; place < chains.size(); place++) {
      boolean last = place == model.inputs().size();
      lines.add(last ? "x = sum;" : "x = hold(&state->inputs[" + place + "], u[" + place + "]);");
      chains.get(place).forEach(block -> lines.addAll(statements.apply(block)));
      if (!last) {
        lines.add("sum += x;");
      }
    }
    return lines.stream();
  }

  private static String function(String signature, Stream<String> statements) {
    return "\n" + signature + "\n{\n" + indented(statements) + "}\n";
  }

  private static String indented(Stream<String> lines) {
    return lines.map(line -> "    " + line + "\n").collect(Collectors.joining());
  }
}
