/** The halley command's inside. Nothing here is a promise to other programs. */
@NullMarked
package dev.halley.app.internal;

import org.jspecify.annotations.NullMarked;
