package dev.halley.app.internal.embedded;

import java.net.URI;

/** Where a broker and its schema registry listen. */
public record Addresses(String bootstrapServers, URI registry) {}
