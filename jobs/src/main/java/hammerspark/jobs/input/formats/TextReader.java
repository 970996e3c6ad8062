package hammerspark.jobs.input.formats;

import hammerspark.jobs.files.Storage;
import hammerspark.jobs.input.cells.BadInputException;
import hammerspark.jobs.input.cells.GridRow;
import hammerspark.jobs.input.layout.CellTableReader;
import hammerspark.jobs.input.layout.GridLayout;
import hammerspark.jobs.input.layout.ReadOptions;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.LongFunction;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.io.IOUtils;
import org.jspecify.annotations.Nullable;

/** Reads a delimited or blank-separated text, or the lines of it that start in a range of bytes. */
final class TextReader {
  /** A quoted cell may run over this many line ends. */
  private static final int QUOTED_LINES = 50;

  private static final long SAMPLE_CHARACTERS = 4_000_000;
  private static final Pattern OPEN_QUOTE =
      Pattern.compile("(?:^|[,;\\t|])\\s*\"(?:[^\"]++|\"\")*+$");

  private final Storage storage;
  private final Split split;
  private UnaryOperator<String> rewrite = UnaryOperator.identity();

  /** Hands a row, which is cut only once, to every selection. */
  private interface Rows {
    void accept(GridRow row) throws IOException;
  }

  private record Line(long number, long position, String text) {}

  TextReader(Storage storage, Split split) {
    this.storage = storage;
    this.split = split;
  }

  /**
   * Reads the split. Every split learns the layout from the head of the file.
   *
   * @param whole the file from its start, unpacked
   * @param packed whether it was packed, and so is read by the first split alone
   */
  void read(InputStream whole, boolean packed, List<Target> targets) throws IOException {
    ReadOptions options = targets.get(0).options();
    TextLines lines = TextLines.open(whole);

    List<Line> head = new ArrayList<>();
    LongFunction<String> fromStart = number -> "line " + number;
    for (Line line = next(lines, fromStart);
        line != null;
        line =
            head.size() < GridLayout.SAMPLE_ROWS && lines.position() < SAMPLE_CHARACTERS
                ? next(lines, fromStart)
                : null) {
      head.add(line);
    }
    Instruments.Rewriting rewriting = Instruments.of(head.stream().map(Line::text).toList());
    boolean divisible = !packed && lines.bytewise() && !rewriting.counts();
    if (!divisible && split.from() > 0) {
      return;
    }
    rewrite = rewriting.fresh().get();
    head.replaceAll(line -> new Line(line.number(), line.position(), rewrite.apply(line.text())));
    rewriting.header().ifPresent(names -> head.add(0, new Line(0, 0, names)));
    Dialect dialect =
        Dialect.detect(
            head.stream().map(Line::text).toList(),
            options.get(ReadOptions.Key.DECIMAL).equals(Optional.of("comma")));
    List<GridRow> sample = head.stream().map(line -> cut(dialect, line, fromStart)).toList();
    GridLayout layout = GridLayout.of(sample, dialect.loose(), options);
    // The first split takes the whole head, so that no other meets a line above the data.
    long from = Math.max(split.from(), lines.position());
    long to = divisible ? split.to() : Long.MAX_VALUE;
    LongFunction<String> place =
        split.from() == 0 ? fromStart : number -> "line " + (number + linesBefore(from));
    CellTableReader.Style style =
        new CellTableReader.Style(
            dialect.loose(), dialect.usualMark(), () -> allRows(dialect, rewriting.fresh().get()));
    Map<Target, CellTableReader> readers = new LinkedHashMap<>();
    for (Target target : targets) {
      target.attempt(
          () ->
              readers.put(
                  target,
                  new CellTableReader(layout, style, target.options(), target.sink(), place)));
    }
    Rows reader =
        row -> {
          for (Map.Entry<Target, CellTableReader> own : readers.entrySet()) {
            own.getKey().attempt(() -> own.getValue().accept(row));
          }
        };
    if (split.from() == 0) {
      for (GridRow row :
          sample.stream().filter(one -> one.number() >= layout.firstRow()).toList()) {
        reader.accept(row);
      }
      readUntil(lines, to, dialect, reader, place);
      return;
    }
    try (FSDataInputStream in = open()) {
      in.seek(from - 1);
      TextLines rest = TextLines.resume(in, from - 1);
      // The line that holds the byte before the split belongs to the split before.
      rest.next();
      readUntil(rest, to, dialect, reader, place);
    }
  }

  private FSDataInputStream open() {
    return storage.open(split.file().path());
  }

  /** Returns the rows of the whole file once more, as they are asked for. */
  private Stream<GridRow> allRows(Dialect dialect, UnaryOperator<String> rewritten) {
    InputStream in = open();
    try {
      TextLines lines = TextLines.open(Packed.unpacked(new BufferedInputStream(in)));
      return Stream.generate(() -> nextText(lines))
          .takeWhile(Optional::isPresent)
          .map(line -> dialect.cut(0, rewritten.apply(line.orElseThrow())))
          .onClose(() -> IOUtils.closeStream(in));
    } catch (IOException unreadable) {
      IOUtils.closeStream(in);
      throw new UncheckedIOException(unreadable);
    }
  }

  private static Optional<String> nextText(TextLines lines) {
    try {
      return Optional.ofNullable(lines.next());
    } catch (IOException unreadable) {
      throw new UncheckedIOException(unreadable);
    }
  }

  private void readUntil(
      TextLines lines, long to, Dialect dialect, Rows reader, LongFunction<String> place)
      throws IOException {
    for (Line line = next(lines, place);
        line != null && line.position() < to;
        line = next(lines, place)) {
      reader.accept(
          cut(
              dialect,
              new Line(line.number(), line.position(), rewrite.apply(line.text())),
              place));
    }
  }

  private static GridRow cut(Dialect dialect, Line line, LongFunction<String> place) {
    try {
      return dialect.cut(line.number(), line.text());
    } catch (BadInputException bad) {
      throw bad.at(place.apply(line.number()));
    }
  }

  private static @Nullable Line next(TextLines lines, LongFunction<String> place)
      throws IOException {
    long position = lines.position();
    long number = lines.number() + 1;
    try {
      String text = lines.next();
      for (int joined = 0; text != null && quoteIsOpen(text); joined++) {
        String more = lines.next();
        // Rows of data inside a quote mean a stray quote, which would swallow them.
        if (more == null
            || joined == QUOTED_LINES
            || (!more.contains("\"")
                && more.matches("[-+.,;\\deE\\s]*\\d[,;\\t][-+.,;\\deE\\s]*"))) {
          throw new BadInputException("a quote is opened and not closed");
        }
        text = text + " " + more;
      }
      return text == null ? null : new Line(number, position, text);
    } catch (BadInputException bad) {
      throw bad.at(place.apply(number));
    }
  }

  private static boolean quoteIsOpen(String text) {
    return text.indexOf('"') >= 0
        && text.chars().filter(c -> c == '"').count() % 2 == 1
        && !text.startsWith("#")
        && OPEN_QUOTE.matcher(text).find();
  }

  /** Counts the lines that end before a byte. Only a message needs it, so it is not done ahead. */
  private long linesBefore(long position) {
    try (InputStream in = open()) {
      TextLines lines = TextLines.open(in);
      while (lines.position() < position) {
        if (lines.next() == null) {
          break;
        }
      }
      return lines.number() - 1;
    } catch (IOException unreadable) {
      throw new UncheckedIOException(unreadable);
    }
  }
}
