package dev.halley.schemas.internal;

import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import org.apache.avro.specific.SpecificRecord;

/** Names content by its hash. */
public final class Hashes {
  private Hashes() {}

  /** In lower-case hexadecimal. */
  public static String sha256(byte[] content) {
    try {
      return HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(content));
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every Java runtime has SHA-256", e);
    }
  }

  /** The hash of a record's Avro body, which no registry's ids affect. */
  public static String sha256(SpecificRecord record) {
    return sha256(AvroBodies.write(record, new byte[0]));
  }
}
