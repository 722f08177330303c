package dev.halley.ingest.internal;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;

/** A user's file. This is the one place where bytes become text. */
final class InputFile {
  static final int MAX_BYTES = 32 << 20;
  private static final int HEAD_BYTES = 8192;

  private final Path path;

  InputFile(Path path) {
    this.path = path;
  }

  Path path() {
    return path;
  }

  /** The first lines, by which a format is known. The last may be cut. */
  List<String> head() {
    return decode(bytes(HEAD_BYTES)).lines().toList();
  }

  Iterator<String> lines() {
    return text().lines().iterator();
  }

  String text() {
    byte[] bytes = bytes(MAX_BYTES + 1);
    if (bytes.length > MAX_BYTES) {
      throw new InputException(
          path, "larger than the limit of " + (MAX_BYTES >> 20) + " MB; split it");
    }
    return decode(bytes);
  }

  private byte[] bytes(int limit) {
    try (InputStream in = Files.newInputStream(path)) {
      return in.readNBytes(limit);
    } catch (IOException e) {
      throw new InputException(path, e);
    }
  }

  private static String decode(byte[] bytes) {
    String text = new String(bytes, charset(bytes));
    // Byte-order marks and the no-break spaces of text copied from a web page.
    return text.replace("\uFEFF", "").replace('\u00A0', ' ');
  }

  private static Charset charset(byte[] bytes) {
    if (bytes.length >= 2) {
      int first = Byte.toUnsignedInt(bytes[0]);
      int second = Byte.toUnsignedInt(bytes[1]);
      if ((first == 0xFF && second == 0xFE) || (first != 0 && second == 0)) {
        return StandardCharsets.UTF_16LE;
      }
      if ((first == 0xFE && second == 0xFF) || (first == 0 && second != 0)) {
        return StandardCharsets.UTF_16BE;
      }
    }
    try {
      StandardCharsets.UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes));
      return StandardCharsets.UTF_8;
    } catch (CharacterCodingException e) {
      return Charset.forName("windows-1252");
    }
  }
}
