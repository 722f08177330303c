/** The joint Gaussian process of Huynh and Ludkovski. */
@NullMarked
package dev.halley.models.internal.gp;

import org.jspecify.annotations.NullMarked;
