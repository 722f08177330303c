/** Settings: defaults, then a YAML file, then HALLEY_* variables, then flags. */
@NullMarked
package dev.halley.app.internal.settings;

import org.jspecify.annotations.NullMarked;
