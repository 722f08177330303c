/** Affine mortality models, after Huang, Sherris, Villegas and Ziveyi. */
@NullMarked
package dev.halley.models.internal.affine;

import org.jspecify.annotations.NullMarked;
