/** The topology from calibrations, portfolios and curves to surfaces and valuations. */
@NullMarked
package dev.halley.forecaster.internal;

import org.jspecify.annotations.NullMarked;
