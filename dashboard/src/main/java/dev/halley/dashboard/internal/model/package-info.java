/** What the topics say, kept on disk for reading. */
@NullMarked
package dev.halley.dashboard.internal.model;

import org.jspecify.annotations.NullMarked;
