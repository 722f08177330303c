/** What the baselines share: deaths as counts, and period indexes on a random walk with drift. */
@NullMarked
package dev.halley.models.internal.period;

import org.jspecify.annotations.NullMarked;
