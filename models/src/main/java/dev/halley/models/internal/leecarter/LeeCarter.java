package dev.halley.models.internal.leecarter;

import dev.halley.models.Basis;
import dev.halley.models.Fit;
import dev.halley.models.Model;
import dev.halley.models.ModelInfo;
import dev.halley.models.Range;
import dev.halley.models.internal.period.AgeTerms;
import dev.halley.models.internal.period.Counts;
import dev.halley.models.internal.period.Family;
import dev.halley.models.internal.period.IndexStructure;
import dev.halley.models.internal.period.Parameters;
import dev.halley.models.internal.period.PeriodIndexModel;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** log m(x, t) = a(x) + b(x) k(t), with Poisson deaths. */
public final class LeeCarter implements IndexStructure {
  static final String A = "a";
  static final String B = "b";

  private static final ModelInfo INFO =
      new ModelInfo(
          "lee-carter",
          "Poisson Lee-Carter: one period index, on a random walk with drift",
          new Range(20, 100),
          10,
          Set.of(Basis.PERIOD),
          Set.of(),
          Map.of());

  private LeeCarter() {}

  public static Model model() {
    return new PeriodIndexModel(new LeeCarter());
  }

  @Override
  public ModelInfo info() {
    return INFO;
  }

  @Override
  public Parameters estimate(Counts counts, @Nullable Fit previous) {
    LeeCarterSearch search = new LeeCarterSearch(counts);
    if (previous != null && previous.ages().equals(counts.grid().ages())) {
      search.startFrom(previous.parameter(A), previous.parameter(B));
    }
    return search.run();
  }

  @Override
  public AgeTerms terms(Parameters found, Range ages) {
    return new AgeTerms(Family.POISSON, found.named(A), found.named(B));
  }

  /** Less two, for the constraints on the sums of b and k. */
  @Override
  public int parameterCount(int ages, int years) {
    return 2 * ages + years - 2;
  }
}
