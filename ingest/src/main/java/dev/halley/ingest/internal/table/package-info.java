/** Life tables in the layouts of publishers and of users. */
@NullMarked
package dev.halley.ingest.internal.table;

import org.jspecify.annotations.NullMarked;
