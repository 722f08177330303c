/** The square-root mortality laws of Jevtic and Regis (2021), for one population or several. */
@NullMarked
package dev.halley.models.internal.laws;

import org.jspecify.annotations.NullMarked;
