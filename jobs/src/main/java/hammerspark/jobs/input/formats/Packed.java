package hammerspark.jobs.input.formats;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.regex.Pattern;
import org.apache.commons.compress.compressors.CompressorException;
import org.apache.commons.compress.compressors.CompressorStreamFactory;

/** Unpacks a file of gzip, bzip2, xz or Zstandard. */
final class Packed {
  private static final Pattern MAGIC =
      Pattern.compile("\u001f\u008b|BZh\\d1AY|\u00fd7zXZ|\\(\u00b5/\u00fd");

  private Packed() {}

  /** Returns a stream of what a file holds. It is the same stream unless the file is packed. */
  static BufferedInputStream unpacked(BufferedInputStream raw) throws IOException {
    raw.mark(8);
    String head = new String(raw.readNBytes(8), StandardCharsets.ISO_8859_1);
    raw.reset();
    try {
      return MAGIC.matcher(head).lookingAt()
          ? new BufferedInputStream(
              new CompressorStreamFactory(/* decompressUntilEOF= */ true)
                  .createCompressorInputStream(raw))
          : raw;
    } catch (CompressorException damaged) {
      throw new IOException(damaged);
    }
  }
}
