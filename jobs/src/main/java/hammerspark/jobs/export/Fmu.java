package hammerspark.jobs.export;

import hammerspark.estimators.blocks.OutputModel;
import hammerspark.jobs.tables.StoredModel;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import javax.xml.stream.XMLOutputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamWriter;

/** A model as an FMI 2.0 co-simulation unit: its description, and its source in C. */
final class Fmu {

  private final NamedModel model;
  private final Map<String, String> sources;
  private final String guid;
  private final double seconds;

  /** Takes a model, and its sample time in seconds. */
  Fmu(NamedModel model, double seconds) {
    this.model = model;
    this.seconds = seconds;
    sources = new CModel(model).files();
    guid =
        "{"
            + UUID.nameUUIDFromBytes(
                (sources.toString() + seconds).getBytes(StandardCharsets.UTF_8))
            + "}";
    sources.put(
        wrapper(),
        CText.resource("fmu")
            .replace("${name}", model.name())
            .replace("${macro}", model.macro())
            .replace("${guid}", guid)
            .replace("${seconds}", Double.toString(seconds))
            .replace("${direct}", direct() ? "1" : "0")
            .replace(
                "${starts}",
                model.stored().inputs().stream()
                    .map(Fmu::start)
                    .collect(Collectors.joining(", "))));
  }

  /** Each unit's files have names of their own, so that several can be built in one folder. */
  private String wrapper() {
    return model.name() + ".unit.c";
  }

  /** Tells whether an input reaches the output within one sample. */
  private boolean direct() {
    OutputModel blocks = model.stored().blocks();
    return Arrays.stream(blocks.active()).anyMatch(input -> blocks.input(input).delay() == 0);
  }

  /** An input that nobody sets stands at its median. */
  private static String start(StoredModel.Input input) {
    return Double.toString(input.step()[1]);
  }

  void writeTo(OutputStream out) throws IOException {
    Map<String, String> entries =
        new LinkedHashMap<>(Map.of("modelDescription.xml", description()));
    sources.forEach((name, text) -> entries.put("sources/" + name, text));
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
      for (Map.Entry<String, String> entry : entries.entrySet()) {
        zip.putNextEntry(new ZipEntry(entry.getKey()));
        zip.write(entry.getValue().getBytes(StandardCharsets.UTF_8));
      }
    }
    bytes.writeTo(out);
  }

  private String description() {
    StringWriter text = new StringWriter();
    try {
      XMLStreamWriter xml = XMLOutputFactory.newDefaultFactory().createXMLStreamWriter(text);
      xml.writeStartDocument("UTF-8", "1.0");
      root().writeTo(xml, "\n");
      xml.close();
    } catch (XMLStreamException impossible) {
      throw new IllegalStateException(impossible);
    }
    return text + "\n";
  }

  private Element root() {
    int inputs = model.stored().inputs().size();
    String output = Integer.toString(inputs + 1);
    return Element.of(
            "fmiModelDescription",
            "fmiVersion",
            "2.0",
            "modelName",
            model.name(),
            "guid",
            guid,
            "generationTool",
            "Hammerspark",
            "description",
            String.join(". ", model.description())
                + (direct()
                    ? ". The output is one step of the simulator late, and at most one sample"
                    : ""))
        .holding(
            Element.of(
                    "CoSimulation",
                    "modelIdentifier",
                    model.name(),
                    "canHandleVariableCommunicationStepSize",
                    "true")
                .holding(
                    Element.of("SourceFiles")
                        .holding(
                            Element.of("File", "name", model.name() + ".c"),
                            Element.of("File", "name", wrapper()))),
            Element.of("DefaultExperiment", "stepSize", Double.toString(seconds)),
            Element.of("ModelVariables").holding(variables()),
            Element.of("ModelStructure")
                .holding(
                    Element.of("Outputs")
                        .holding(Element.of("Unknown", "index", output, "dependencies", "")),
                    Element.of("InitialUnknowns").holding(Element.of("Unknown", "index", output))));
  }

  private Element[] variables() {
    Set<String> names = new HashSet<>();
    List<Element> variables = new ArrayList<>();
    for (StoredModel.Input input : model.stored().inputs()) {
      variables.add(
          variable(input.name().isEmpty() ? "u" : input.name(), names, "input", "continuous")
              .holding(Element.of("Real", "start", start(input))));
    }
    variables.add(
        variable(model.output(), names, "output", "continuous").holding(Element.of("Real")));
    variables.add(
        variable("sample_time", names, "parameter", "fixed")
            .holding(Element.of("Real", "start", Double.toString(seconds))));
    return variables.toArray(Element[]::new);
  }

  /** Returns the next variable, under a name that no earlier one has. */
  private static Element variable(
      String wanted, Set<String> names, String causality, String variability) {
    String reference = Integer.toString(names.size());
    String name = CText.printable(wanted);
    while (!names.add(name)) {
      name += "_";
    }
    return Element.of(
        "ScalarVariable",
        "name",
        name,
        "valueReference",
        reference,
        "causality",
        causality,
        "variability",
        variability);
  }

  /** An element of XML, whose attributes are names and values in turn. */
  private record Element(String name, List<String> attributes, List<Element> children) {
    static Element of(String name, String... attributes) {
      return new Element(name, List.of(attributes), List.of());
    }

    Element holding(Element... others) {
      return new Element(name, attributes, List.of(others));
    }

    void writeTo(XMLStreamWriter xml, String indent) throws XMLStreamException {
      xml.writeCharacters(indent);
      xml.writeStartElement(name);
      for (int i = 0; i < attributes.size(); i += 2) {
        xml.writeAttribute(attributes.get(i), CText.printable(attributes.get(i + 1)));
      }
      for (Element child : children) {
        child.writeTo(xml, indent + "  ");
      }
      xml.writeCharacters(children.isEmpty() ? "" : indent);
      xml.writeEndElement();
    }
  }
}
