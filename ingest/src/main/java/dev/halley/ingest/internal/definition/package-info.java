/** Portfolios and curves in YAML, and their model points. */
@NullMarked
package dev.halley.ingest.internal.definition;

import org.jspecify.annotations.NullMarked;
