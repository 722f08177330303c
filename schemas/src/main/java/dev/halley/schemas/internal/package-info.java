/** The topic catalogue, the wire format, and the connection to a cluster. */
@NullMarked
package dev.halley.schemas.internal;

import org.jspecify.annotations.NullMarked;
