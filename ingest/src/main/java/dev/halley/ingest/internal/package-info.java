/** Turns users' files into releases: formats read tables, and tables are paired into releases. */
@NullMarked
package dev.halley.ingest.internal;

import org.jspecify.annotations.NullMarked;
