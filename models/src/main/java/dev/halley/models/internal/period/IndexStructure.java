package dev.halley.models.internal.period;

import dev.halley.models.Fit;
import dev.halley.models.ModelInfo;
import dev.halley.models.Range;
import org.jspecify.annotations.Nullable;

/** What sets one model of fixed age terms and yearly period indexes apart from another. */
public interface IndexStructure {
  ModelInfo info();

  /** The parameters behind the age terms, from those of an earlier fit if there is one. */
  Parameters estimate(Counts counts, @Nullable Fit previous);

  AgeTerms terms(Parameters found, Range ages);

  /** The free parameters, the period indexes among them. */
  int parameterCount(int ages, int years);
}
