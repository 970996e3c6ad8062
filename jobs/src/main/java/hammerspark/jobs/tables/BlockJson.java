package hammerspark.jobs.tables;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import hammerspark.estimators.basis.Basis;
import hammerspark.estimators.blocks.Block;
import hammerspark.jobs.files.StorageException;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.RecordComponent;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A block as JSON: its record's name as the type, and a field for each component. */
public final class BlockJson {
  private static final ObjectMapper JSON = new ObjectMapper();

  private BlockJson() {}

  private static String typeOf(Class<?> kind) {
    return words(kind.getSimpleName(), '-');
  }

  /** Returns a name of Java's in lower case, with a mark between its words. */
  private static String words(String name, char mark) {
    StringBuilder text = new StringBuilder();
    for (int i = 0; i < name.length(); i++) {
      char letter = name.charAt(i);
      if (Character.isUpperCase(letter) && !text.isEmpty()) {
        text.append(mark);
      }
      text.append(Character.toLowerCase(letter));
    }
    return text.toString();
  }

  /** Returns the fields of a block, its type first. */
  public static Map<String, Object> fields(Block block) {
    Form form = Forms.OF.get(block.getClass());
    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put("type", form.type());
    for (int place = 0; place < form.names().size(); place++) {
      RecordComponent component = form.components().get(place);
      try {
        Object value = component.getAccessor().invoke(block);
        if (value instanceof Basis basis) {
          fields.put(component.getName(), basis.toString());
          if (basis.scaled()) {
            fields.put("low", basis.low());
            fields.put("high", basis.high());
          }
        } else {
          fields.put(form.names().get(place), value);
        }
      } catch (IllegalAccessException | InvocationTargetException impossible) {
        throw new IllegalStateException(impossible);
      }
    }
    return fields;
  }

  /**
   * Returns the block that some JSON describes.
   *
   * @throws IllegalArgumentException if its type is unknown, or its values are not allowed
   */
  static Block read(JsonNode node) {
    Class<?> kind =
        Arrays.stream(Block.class.getPermittedSubclasses())
            .filter(candidate -> typeOf(candidate).equals(node.path("type").asText()))
            .findFirst()
            .orElseThrow(
                () ->
                    new IllegalArgumentException(
                        "unknown block " + node.path("type") + "; use a newer Hammerspark"));
    List<RecordComponent> components = Forms.OF.get(kind).components();
    Object[] values =
        components.stream()
            .map(
                component ->
                    component.getType() == Basis.class
                        ? basis(node, component.getName())
                        : JSON.<Object>convertValue(
                            node.get(words(component.getName(), '_')),
                            JSON.constructType(component.getGenericType())))
            .toArray();
    try {
      return (Block)
          kind.getConstructor(
                  components.stream().map(RecordComponent::getType).toArray(Class<?>[]::new))
              .newInstance(values);
    } catch (ReflectiveOperationException refused) {
      throw new IllegalArgumentException(
          "a stored " + typeOf(kind) + " is not valid: " + StorageException.reason(refused),
          refused);
    }
  }

  private static Basis basis(JsonNode node, String field) {
    Basis basis = Basis.parse(node.path(field).asText());
    return node.has("low")
        ? basis.over(node.path("low").asDouble(), node.path("high").asDouble())
        : basis;
  }

  /** How a kind of block is written: its type, and a name for each component. */
  private record Form(String type, List<RecordComponent> components, List<String> names) {}

  /** Working a form out is slow, and a sweep asks for millions. */
  private static final class Forms extends ClassValue<Form> {
    static final Forms OF = new Forms();

    @Override
    protected Form computeValue(Class<?> kind) {
      List<RecordComponent> components = List.of(kind.getRecordComponents());
      return new Form(
          typeOf(kind),
          components,
          components.stream().map(component -> words(component.getName(), '_')).toList());
    }
  }
}
