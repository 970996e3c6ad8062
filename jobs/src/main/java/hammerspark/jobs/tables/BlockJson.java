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
    Map<String, Object> fields = new LinkedHashMap<>(Map.of("type", typeOf(block.getClass())));
    for (RecordComponent component : Components.OF.get(block.getClass())) {
      try {
        Object value = component.getAccessor().invoke(block);
        if (value instanceof Basis basis) {
          fields.put(component.getName(), basis.toString());
          if (basis.scaled()) {
            fields.put("low", basis.low());
            fields.put("high", basis.high());
          }
        } else {
          fields.put(words(component.getName(), '_'), value);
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
    RecordComponent[] components = Components.OF.get(kind);
    Object[] values =
        Arrays.stream(components)
            .map(
                component ->
                    component.getType() == Basis.class
                        ? basis(node, component.getName())
                        : JSON.convertValue(
                            node.get(words(component.getName(), '_')), component.getType()))
            .toArray();
    try {
      return (Block)
          kind.getConstructor(
                  Arrays.stream(components).map(RecordComponent::getType).toArray(Class<?>[]::new))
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

  /** Looking components up is slow, and a sweep asks for millions. */
  private static final class Components extends ClassValue<RecordComponent[]> {
    static final Components OF = new Components();

    @Override
    protected RecordComponent[] computeValue(Class<?> kind) {
      return kind.getRecordComponents();
    }
  }
}
