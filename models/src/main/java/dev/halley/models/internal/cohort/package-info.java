/** What the models on the cohort basis share. */
@NullMarked
package dev.halley.models.internal.cohort;

import org.jspecify.annotations.NullMarked;
