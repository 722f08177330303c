/** The affine model of Huang, Sherris, Villegas and Ziveyi with square-root factors. */
@NullMarked
package dev.halley.models.internal.cir;

import org.jspecify.annotations.NullMarked;
