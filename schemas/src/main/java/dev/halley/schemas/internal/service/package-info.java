/** What the services share: their life cycle, and the parts of a topology. */
@NullMarked
package dev.halley.schemas.internal.service;

import org.jspecify.annotations.NullMarked;
