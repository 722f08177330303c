/** The proof that faults change no result. */
@NullMarked
package dev.halley.app.faults;

import org.jspecify.annotations.NullMarked;
