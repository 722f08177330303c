package dev.halley.ingest.internal;

/** What the numbers of a table are. */
enum Measure {
  DEATHS("deaths"),
  EXPOSURE("exposures"),
  MX("death rates");

  private final String words;

  Measure(String words) {
    this.words = words;
  }

  String words() {
    return words;
  }
}
