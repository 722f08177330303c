/** The Poisson Lee-Carter model. */
@NullMarked
package dev.halley.models.internal.leecarter;

import org.jspecify.annotations.NullMarked;
