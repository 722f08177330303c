/** The demo: history replayed through the pipeline, with a sample pension book. */
@NullMarked
package dev.halley.app.internal.demo;

import org.jspecify.annotations.NullMarked;
