/** The commands. Results go to picocli's out, and progress to its err. */
@NullMarked
package dev.halley.app.internal.cli;

import org.jspecify.annotations.NullMarked;
