package dev.halley.ingest.internal;

import java.util.Collection;
import java.util.Locale;
import java.util.Optional;

/** Compares keys and headings as people type them. */
final class Names {
  private Names() {}

  /** The same for birthYear, birth-year, BIRTH_YEAR and Birth year. */
  static String fold(String name) {
    return name.toLowerCase(Locale.ROOT).replaceAll("[-_\\s]", "");
  }

  /** The one of {@code known} that is meant. */
  static Optional<String> find(String name, Collection<String> known) {
    String folded = fold(name);
    return known.stream().filter(one -> fold(one).equals(folded)).findFirst();
  }

  /** An HMD series in any letter case gets its usual name. Other names stay as they are. */
  static String population(String name) {
    int dot = name.indexOf('.');
    String code = name.substring(0, Math.max(0, dot)).toUpperCase(Locale.ROOT);
    String sex = name.substring(dot + 1).toLowerCase(Locale.ROOT);
    return sex.matches("male|female|total") && HmdCountries.isCode(code) ? code + "." + sex : name;
  }
}
