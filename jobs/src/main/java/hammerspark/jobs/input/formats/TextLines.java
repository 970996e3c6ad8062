package hammerspark.jobs.input.formats;

import hammerspark.jobs.input.cells.BadInputException;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.apache.commons.io.ByteOrderMark;
import org.apache.commons.io.input.BOMInputStream;
import org.jspecify.annotations.Nullable;

/** The lines of a text in any of the usual encodings, with any line ends. */
final class TextLines {
  /** The longest line that is read. */
  static final int MAX_LENGTH = 1_000_000;

  private static final Charset WINDOWS = Charset.forName("windows-1252");
  private static final int PROBE = 256;

  private final Reader reader;
  private final boolean bytewise;
  private final char[] buffer = new char[1 << 14];
  private final StringBuilder line = new StringBuilder();
  private int at;
  private int end;
  private long position;
  private long number;

  private TextLines(InputStream in, Charset charset, long position) {
    reader = new InputStreamReader(in, charset);
    bytewise = charset.equals(StandardCharsets.ISO_8859_1);
    this.position = position;
  }

  /** Starts at the beginning of a text. Wide encodings show by their mark, or by their zeros. */
  @SuppressWarnings("deprecation") // Spark 3.5 and 4 share only this constructor.
  static TextLines open(InputStream stream) throws IOException {
    BOMInputStream marked =
        new BOMInputStream(
            stream,
            ByteOrderMark.UTF_8,
            ByteOrderMark.UTF_16LE,
            ByteOrderMark.UTF_16BE,
            ByteOrderMark.UTF_32LE,
            ByteOrderMark.UTF_32BE);
    BufferedInputStream in = new BufferedInputStream(marked);
    if (marked.hasBOM()) {
      boolean narrow = marked.getBOM().equals(ByteOrderMark.UTF_8);
      return new TextLines(
          in,
          narrow ? StandardCharsets.ISO_8859_1 : Charset.forName(marked.getBOMCharsetName()),
          marked.getBOM().length());
    }
    in.mark(PROBE);
    byte[] head = in.readNBytes(PROBE);
    in.reset();
    IntPredicate mostlyZero =
        parity ->
            4 * IntStream.range(0, head.length).filter(i -> i % 2 == parity && head[i] == 0).count()
                > head.length;
    return new TextLines(
        in,
        mostlyZero.test(1) == mostlyZero.test(0)
            ? StandardCharsets.ISO_8859_1
            : mostlyZero.test(1) ? StandardCharsets.UTF_16LE : StandardCharsets.UTF_16BE,
        0);
  }

  /** Starts in the middle of a text that is {@link #bytewise}. Line numbers count from there. */
  static TextLines resume(InputStream in, long position) {
    return new TextLines(in, StandardCharsets.ISO_8859_1, position);
  }

  /** Tells whether positions are bytes, so that the text can be split among tasks. */
  boolean bytewise() {
    return bytewise;
  }

  /** Returns where the next line starts. */
  long position() {
    return position;
  }

  /** Returns the number of the last line that was read. */
  long number() {
    return number;
  }

  private int peek() throws IOException {
    if (at == end) {
      at = 0;
      end = Math.max(0, reader.read(buffer));
    }
    return at < end ? buffer[at] : -1;
  }

  private void skip() {
    at++;
    position++;
  }

  /** Returns the next line, or null at the end. LF, CR, CR LF and CR CR LF each end one line. */
  @Nullable String next() throws IOException {
    if (peek() < 0) {
      return null;
    }
    number++;
    line.setLength(0);
    int widest = 0;
    for (int c = peek(); c >= 0 && c != '\n' && c != '\r'; c = peek()) {
      if (c == 0 || line.length() == MAX_LENGTH) {
        throw new BadInputException(
            c == 0
                ? "it holds a zero byte, so the file is damaged or is not text"
                : "it is longer than "
                    + MAX_LENGTH
                    + " characters; put each sample on its own line");
      }
      int from = at;
      int to = Math.min(end, from + MAX_LENGTH - line.length());
      // The characters up to CR are few in a line, and each of them is looked at above.
      do {
        widest |= buffer[at++];
      } while (at < to && buffer[at] > '\r');
      line.append(buffer, from, at - from);
      position += at - from;
    }
    while (peek() == '\r') {
      skip();
    }
    if (peek() == '\n') {
      skip();
    }
    return bytewise && widest > 127
        ? decode(line.toString().getBytes(StandardCharsets.ISO_8859_1))
        : line.toString();
  }

  private static String decode(byte[] bytes) {
    try {
      return StandardCharsets.UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
    } catch (CharacterCodingException notUtf8) {
      return new String(bytes, WINDOWS);
    }
  }
}
