package dev.halley.models.internal.cbd;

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
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/** logit q(x, t) = k1(t) + (x - mean age) k2(t), with binomial deaths. */
public final class CairnsBlakeDowd implements IndexStructure {
  private static final ModelInfo INFO =
      new ModelInfo(
          "cbd",
          "Cairns-Blake-Dowd: logit q is a line in age, whose level and slope walk at random",
          new Range(50, 99),
          10,
          Set.of(Basis.PERIOD),
          Set.of(),
          Map.of());

  private CairnsBlakeDowd() {}

  public static Model model() {
    return new PeriodIndexModel(new CairnsBlakeDowd());
  }

  @Override
  public ModelInfo info() {
    return INFO;
  }

  /** The age terms are given, so there is nothing to search for. */
  @Override
  public Parameters estimate(Counts counts, @Nullable Fit previous) {
    return new Parameters(List.of(), true, 1, List.of());
  }

  @Override
  public AgeTerms terms(Parameters found, Range ages) {
    double centre = (ages.first() + ages.last()) / 2.0;
    double[] loadings =
        ages.stream().asDoubleStream().flatMap(age -> DoubleStream.of(1, age - centre)).toArray();
    return new AgeTerms(Family.BINOMIAL, new double[ages.size()], loadings);
  }

  @Override
  public int parameterCount(int ages, int years) {
    return 2 * years;
  }
}
