/** Two-dimensional penalised splines of log rates. */
@NullMarked
package dev.halley.models.internal.pspline;

import org.jspecify.annotations.NullMarked;
