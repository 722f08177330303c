/** Feeds that publish by themselves: a watched folder, and URLs that are polled. */
@NullMarked
package dev.halley.ingest.internal.feed;

import org.jspecify.annotations.NullMarked;
