package hammerspark.jobs.study;

import hammerspark.estimators.basis.Basis;
import hammerspark.estimators.blocks.Blocks;
import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.blocks.Rational;
import hammerspark.estimators.blocks.Start;
import hammerspark.estimators.model.Experiment;
import hammerspark.estimators.model.Initial;
import hammerspark.estimators.model.Structure;
import hammerspark.estimators.refinement.Refinement;
import hammerspark.estimators.simulation.Bench;
import hammerspark.estimators.simulation.Excitation;
import hammerspark.estimators.simulation.Given;
import hammerspark.estimators.simulation.InputSignal;
import hammerspark.estimators.simulation.Multisine;
import hammerspark.estimators.simulation.Nonlinearity;
import hammerspark.estimators.simulation.Rig;
import hammerspark.estimators.simulation.Scenario;
import hammerspark.jobs.tables.Column;
import hammerspark.jobs.tables.Fits;
import hammerspark.jobs.tables.StoredModel;
import hammerspark.jobs.tables.TableRow;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Makes the scenario of one point of a study's grid. */
final class CellBuilder {
  private static final String FILE = "file:";
  private static final String MULTISINE = "multisine(";
  private static final String POLYNOMIAL = "polynomial:";

  private final StudyKeys keys;
  private final StudySources sources;

  /** The value of each key. What a stored model or a file settles replaces the paper's default. */
  private final Map<String, String> point;

  CellBuilder(StudyKeys keys, StudySources sources, Map<String, String> point) {
    this.keys = keys;
    this.sources = sources;
    this.point = new HashMap<>(point);
  }

  private String text(String key) {
    return point.getOrDefault(key, "");
  }

  private double number(String key) {
    return point.containsKey(key) ? Double.parseDouble(text(key)) : Double.NaN;
  }

  private void settle(String key, Object value) {
    if (!keys.given(key)) {
      point.put(key, value.toString());
    }
  }

  private <T> T parsed(String key, Function<String, T> parser) {
    return keys.checked(key, () -> parser.apply(text(key)));
  }

  private double[] numbers(String key, String text) {
    if (!text.matches("(\\s*[-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d{1,2})?(\\s|$))++")) {
      throw keys.wrong(key, key + " must be numbers between blanks, not '" + text + "'");
    }
    return Pattern.compile("\\s+")
        .splitAsStream(text.strip())
        .mapToDouble(Double::parseDouble)
        .toArray();
  }

  /** Returns the scenario, which some keys name. */
  Cell build(List<String> named) {
    TableRow row = new TableRow();
    Bench bench =
        point.containsKey("system.model")
            ? ofModel(row)
            : point.containsKey("system.function") ? ofFunction() : ofRig();
    String name =
        Stream.of(named, List.of("noise.deviation"), List.of("samples"))
            .map(
                some ->
                    some.stream()
                        .filter(point::containsKey)
                        .map(key -> key + "=" + text(key))
                        .collect(Collectors.joining(",")))
            .filter(joined -> !joined.isEmpty())
            .findFirst()
            .orElseThrow();
    for (int i = 0; i < StudyKeys.AXES.size(); i++) {
      String value = point.get(StudyKeys.AXES.get(i));
      Column column = Fits.KEYS.get(i + 1);
      row.set(
          column,
          value == null || column.kind() == Column.Kind.TEXT
              ? value
              : column.kind() == Column.Kind.BOOLEAN
                  ? (Object) Boolean.valueOf(value)
                  : (Object) Double.valueOf(value));
    }
    boolean blind = Boolean.parseBoolean(text("blind"));
    return new Cell(
        name,
        row.set(Fits.SCENARIO, name).set(Fits.BLIND, blind),
        bench,
        keys.checked("lags", () -> told(bench, (int) Math.max(1, row.whole(Fits.STRIDE)))),
        (int) number("system.order"),
        parsed("structure", Blocks::parse),
        blind,
        keys.single("figures").map(Boolean::valueOf).orElse(blind || bench.fixesPlant()),
        keys.single("paired").equals(Optional.of("true")) ? "paired" : stream(bench),
        bench.fixesPlant() ? bench.inputs().stream().map(Excitation::typical).toList() : List.of());
  }

  /** The estimators are told the true delay, and whether the plant starts at rest. */
  private List<Structure> told(Bench bench, int stride) {
    Basis basis = parsed("basis", Basis::parse);
    int lags = (int) number("lags");
    if (bench instanceof Bench.OfModel stored) {
      boolean rests = stored.model().start() == Start.REST;
      return stored.model().inputs().stream()
          .map(
              chain ->
                  new Structure(
                      basis,
                      lags,
                      chain.delay(),
                      stride,
                      Initial.of(stored.model().start()),
                      !rests || stored.model().offset() != 0))
          .toList();
    }
    return Collections.nCopies(
        bench.inputs().size(),
        bench instanceof Bench.OfRig own
            ? new Structure(basis, lags, own.given().delay(), 1, Initial.ZERO, false)
            : new Structure(basis, lags, 1, 1, Initial.UNKNOWN, true));
  }

  /** Keys that the first formats lack add to the text only where they are set. */
  private String stream(Bench bench) {
    Stream<Object> first =
        bench instanceof Bench.OfRig own
            ? Stream.of(
                own.scenario().snr(),
                own.scenario().samples(),
                own.scenario().input().kind(),
                own.scenario().input().parameter(),
                own.scenario().order(),
                own.scenario().nonlinearity().kind(),
                own.scenario().nonlinearity().parameter(),
                own.scenario().outliers(),
                own.scenario().colour())
            : Stream.of(text("snr"), text("samples"), text("input"));
    return Stream.concat(
            first,
            Stream.of(
                    "system.b",
                    "system.a",
                    "system.experiment",
                    "system.output",
                    "range",
                    "noise.deviation",
                    text("input").startsWith(MULTISINE) ? "input" : "")
                .filter(point::containsKey)
                .map(this::text))
        .map(part -> part instanceof Double value ? Double.toHexString(value) : part.toString())
        .collect(Collectors.joining("|"));
  }

  /** Returns the inputs of some names, before any range is laid on them. */
  private List<Excitation> excitations(List<String> names) {
    if (text("input").startsWith(MULTISINE)) {
      return Collections.nCopies(
          Math.max(1, names.size()),
          Excitation.of(
              parsed(
                  "input",
                  text ->
                      Multisine.parse(
                          text.substring(MULTISINE.length()).replaceFirst("\\)$", ""),
                          (int) number("samples")))));
    }
    if (!text("input").startsWith(FILE)) {
      InputSignal signal = parsed("input", InputSignal::parse);
      if (signal.kind().equals("multisine") && 2 * signal.parameter() >= number("samples")) {
        throw keys.wrong("input", "a multisine needs more than two samples for each of its lines");
      }
      return Collections.nCopies(Math.max(1, names.size()), Excitation.of(signal));
    }
    List<double[]> signals =
        parsed("input", path -> sources.inputs(path.substring(FILE.length()), names));
    int rows = signals.get(0).length;
    settle("samples", rows - 1);
    if (number("samples") > rows) {
      throw keys.wrong(
          "samples",
          "samples is "
              + text("samples")
              + ", but "
              + text("input")
              + " has only "
              + rows
              + " rows");
    }
    return keys.checked("input", () -> signals.stream().map(Excitation::recorded).toList());
  }

  /** Returns an input over the study's range, if it has one. */
  private Optional<Excitation> ranged(Excitation input) {
    if (!point.containsKey("range")) {
      return Optional.empty();
    }
    double[] ends = numbers("range", text("range"));
    if (ends.length != 2) {
      throw keys.wrong(
          "range", "range takes the lowest and the highest value" + StudyKeys.advice("range"));
    }
    return Optional.of(keys.checked("range", () -> input.over(ends[0], ends[1])));
  }

  private Scenario scenario(Nonlinearity nonlinearity) {
    InputSignal input =
        parsed(
            "input",
            text ->
                InputSignal.parse(
                    text.startsWith(FILE) || text.startsWith(MULTISINE) ? "gaussian" : text));
    return keys.checked(
        "snr",
        () ->
            new Scenario(
                point.containsKey("snr") ? number("snr") : 1,
                (int) number("samples"),
                (int) number("lags"),
                input,
                (int) number("system.order"),
                nonlinearity,
                number("noise.outliers"),
                number("noise.colour")));
  }

  private Bench ofRig() {
    Excitation input = excitations(List.of()).get(0);
    if (input.ranged() && number("system.inputs") > 1) {
      throw keys.wrong("system.inputs", "a file drives one input, so system.inputs must be 1");
    }
    String curve = text("system.nonlinearity");
    double[] polynomial =
        curve.startsWith(POLYNOMIAL)
            ? numbers("system.nonlinearity", curve.substring(POLYNOMIAL.length()))
            : new double[0];
    double[] b =
        point.containsKey("system.b") ? numbers("system.b", text("system.b")) : new double[0];
    double[] a =
        point.containsKey("system.a") ? numbers("system.a", text("system.a")) : new double[] {1};
    if (point.containsKey("system.a")
        && a.length == 1
        && keys.values("system.a").size() > 1
        && a[0] != 1) {
      throw keys.wrong(
          "system.a",
          "system.a = " + text("system.a") + " has no pole" + StudyKeys.advice("system.a"));
    }
    Given given =
        keys.checked(
            "system.b",
            () ->
                new Given(
                    ranged(input).orElse(input), polynomial, b, a, number("noise.deviation")));
    if (given.fixesPlant()) {
      settle(
          "system.order",
          Math.max(
              1, Math.min(Refinement.MAX_ORDER, Math.max(a.length, b.length - given.delay()) - 1)));
    }
    Scenario scenario =
        scenario(
            polynomial.length > 0
                ? new Nonlinearity("legendre", polynomial.length)
                : parsed("system.nonlinearity", Nonlinearity::parse));
    Blocks truth = parsed("system.structure", Blocks::parse);
    Rig rig =
        keys.checked(
            "system.inputs",
            () ->
                new Rig(
                    (int) number("system.inputs"),
                    truth,
                    number("noise.drift"),
                    number("system.feedback")));
    return keys.checked("system.feedback", () -> new Bench.OfRig(scenario, rig, given));
  }

  /**
   * Nothing is known of a function, so the estimators are blind unless the study says otherwise.
   */
  private Bench ofFunction() {
    settle("blind", true);
    settle("structure", Blocks.AUTO.label());
    Excitation input = excitations(List.of()).get(0);
    int inputs = (int) number("system.inputs");
    if (inputs < 1 || inputs > (input.ranged() ? 1 : Experiment.MAX_INPUTS)) {
      throw keys.wrong(
          "system.inputs",
          "system.inputs must be 1 to " + Experiment.MAX_INPUTS + ", and 1 for a file");
    }
    Scenario scenario = scenario(Nonlinearity.parse("legendre"));
    point.keySet().removeAll(List.of("system.nonlinearity", "system.structure"));
    return new Bench.OfFunction(
        scenario, Collections.nCopies(inputs, ranged(input).orElse(input)), deviation());
  }

  private double deviation() {
    if (number("noise.deviation") <= 0) {
      throw keys.wrong(
          "noise.deviation", "noise.deviation must be positive, not " + text("noise.deviation"));
    }
    return number("noise.deviation");
  }

  private Bench ofModel(TableRow row) {
    TableRow fit =
        parsed(
            "system.model",
            result -> sources.model(result, text("system.experiment"), text("system.output")));
    StoredModel stored = StoredModel.of(fit);
    OutputModel model = stored.withNoiseOf(fit);
    List<Excitation> plain =
        excitations(stored.inputs().stream().map(StoredModel.Input::name).toList());
    List<Excitation> inputs = new ArrayList<>();
    for (int place = 0; place < plain.size(); place++) {
      Excitation input = plain.get(place);
      StoredModel.Input fitted = stored.inputs().get(place);
      inputs.add(
          ranged(input)
              .orElseGet(
                  () ->
                      input.ranged() || !(fitted.low() < fitted.high())
                          ? input
                          : input.over(fitted.low(), fitted.high())));
    }
    if (!keys.given("lags")) {
      row.set(Fits.STRIDE, stored.extent().stride());
    }
    settle("lags", stored.extent().lags());
    settle(
        "structure",
        model.structure().contains("+") ? Blocks.AUTO.label() : model.blocks().label());
    settle(
        "system.order",
        model.inputs().stream()
            .mapToInt(chain -> chain.last(Rational.class).map(Rational::poles).orElse(1))
            .map(poles -> Math.max(1, poles))
            .max()
            .orElseThrow());
    int samples = scenario(Nonlinearity.parse("legendre")).samples();
    point.keySet().removeAll(List.of("system.nonlinearity", "noise.colour", "noise.drift"));
    point.putAll(
        Map.of(
            "system.structure",
            model.structure(),
            "system.inputs",
            Integer.toString(inputs.size()),
            "system.experiment",
            fit.text(Fits.EXPERIMENT),
            "system.output",
            fit.text(Fits.OUTPUT)));
    row.set(Fits.SAMPLE_TIME, fit.get(Fits.SAMPLE_TIME));
    return new Bench.OfModel(model, inputs, samples, number("snr"), deviation());
  }
}
