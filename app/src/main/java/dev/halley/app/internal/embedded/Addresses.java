package dev.halley.app.internal.embedded;

import java.net.URI;

/** Where a broker and its schema registry listen, and how Halley's topics there start. */
public record Addresses(String bootstrapServers, URI registry, String prefix) {}
