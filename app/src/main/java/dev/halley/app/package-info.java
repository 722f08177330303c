/** The entry point of the halley command. */
@NullMarked
package dev.halley.app;

import org.jspecify.annotations.NullMarked;
