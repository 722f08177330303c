/** A Kafka broker and a schema registry that run inside this process, on loopback. */
@NullMarked
package dev.halley.app.internal.embedded;

import org.jspecify.annotations.NullMarked;
