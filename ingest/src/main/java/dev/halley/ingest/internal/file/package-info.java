/** Files, archives and workbooks as text, rows and numbers, whatever they hold. */
@NullMarked
package dev.halley.ingest.internal.file;

import org.jspecify.annotations.NullMarked;
