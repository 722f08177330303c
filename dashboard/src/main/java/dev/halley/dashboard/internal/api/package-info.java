/** The routes under /api/v1, and the page. */
@NullMarked
package dev.halley.dashboard.internal.api;

import org.jspecify.annotations.NullMarked;
