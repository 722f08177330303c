/** The Cairns-Blake-Dowd model. */
@NullMarked
package dev.halley.models.internal.cbd;

import org.jspecify.annotations.NullMarked;
