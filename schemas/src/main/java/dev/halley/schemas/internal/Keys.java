package dev.halley.schemas.internal;

import java.nio.charset.StandardCharsets;
import org.apache.kafka.common.utils.Utils;

/** The names that serve as record keys. */
public final class Keys {
  private static final int MAX_LENGTH = 120;

  private Keys() {}

  /** Where Kafka's Java producer puts a key. */
  public static int partition(String key, int partitions) {
    return Utils.toPositive(Utils.murmur2(key.getBytes(StandardCharsets.UTF_8))) % partitions;
  }

  /** Such as {@code afns@USA.male}. */
  public static String track(String model, String populationOrGroup) {
    return model + "@" + populationOrGroup;
  }

  /** Checks the name of a population, release, portfolio or curve. */
  public static void check(String what, String name) {
    if (name.isBlank()
        || name.length() > MAX_LENGTH
        || !name.equals(name.strip())
        || name.chars().anyMatch(Character::isISOControl)) {
      throw new BadRecordException(
          "the "
              + what
              + " must be 1 to "
              + MAX_LENGTH
              + " characters, with no control characters and no space at either end");
    }
  }
}
