/** Discount curves from tables. */
@NullMarked
package dev.halley.ingest.internal.curve;

import org.jspecify.annotations.NullMarked;
