/** The HTTP server that every service has, and its guard. */
@NullMarked
package dev.halley.dashboard.internal.http;

import org.jspecify.annotations.NullMarked;
