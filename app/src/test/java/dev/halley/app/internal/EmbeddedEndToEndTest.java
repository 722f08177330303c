package dev.halley.app.internal;

import java.util.Map;

class EmbeddedEndToEndTest extends EndToEnd {
  @Override
  Map<String, String> platform() {
    return Map.of();
  }
}
