package dev.halley.pricing;

import static dev.halley.models.Fixtures.AFNS;
import static dev.halley.models.Fixtures.FIT;
import static dev.halley.models.Fixtures.MALE;
import static dev.halley.models.Fixtures.years;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.halley.models.Forecast;
import dev.halley.models.LifeTable;
import dev.halley.models.Projection;
import dev.halley.models.Range;
import dev.halley.models.Scenarios;
import dev.halley.models.internal.Synthetic;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class PricerTest {
  private static final String NAME = Synthetic.MALE;
  private static final Curve CURVE = new Curve.Flat(0.05);
  private static final Forecast STOCHASTIC =
      Forecast.of(AFNS, FIT).withObserved(years(MALE, 1970, 2009));
  private static final Forecast STANDARD = Forecast.of(List.of(NAME), new StandardUltimate());

  /** The Standard Ultimate Life Table of Dickson, Hardy and Waters, on every path. */
  private static final class StandardUltimate implements Projection {
    @Override
    public Range ages() {
      return new Range(20, 120);
    }

    @Override
    public Range fittedYears() {
      return new Range(2000, 2009);
    }

    @Override
    public double rate(int population, int age, int year) {
      return 0.00022 + 2.7e-6 * Math.pow(1.124, age) * 0.124 / Math.log(1.124);
    }

    @Override
    public Scenarios scenarios(long seed, int block, int paths, int lastYear) {
      return new Scenarios() {
        @Override
        public int paths() {
          return paths;
        }

        @Override
        public void rates(int population, int age, int year, double[] into) {
          Arrays.fill(into, rate(population, age, year));
        }

        @Override
        public Scenarios forecastAt(int year) {
          return this;
        }
      };
    }
  }

  private static Portfolio book(Product... products) {
    return new Portfolio(
        IntStream.range(0, products.length)
            .mapToObj(i -> new Position("p" + i, products[i]))
            .toList(),
        null,
        1200,
        1);
  }

  private static PortfolioValue value(Portfolio portfolio, Forecast forecast) {
    return Pricer.value(portfolio, CURVE, Map.of(NAME, forecast));
  }

  private static double standard(Product product) {
    return value(book(product), STANDARD).total().presentValue().value();
  }

  private static LifeAnnuity annuity(
      int birthYear,
      int startAge,
      LifeAnnuity.Timing timing,
      double escalation,
      Integer countYear) {
    return new LifeAnnuity(
        Direction.RECEIVE,
        List.of(new ModelPoint(NAME, birthYear, 1, 1)),
        startAge,
        timing,
        escalation,
        countYear);
  }

  private static LifeAnnuity due(int birthYear) {
    return annuity(birthYear, 0, LifeAnnuity.Timing.ADVANCE, 0, null);
  }

  private static QForward forward(int year, double fixedRate) {
    return new QForward(Direction.RECEIVE, NAME, new Range(70, 70), year, 1e6, fixedRate);
  }

  @Test
  void annuitiesHaveTheirTextbookValues() {
    assertThat(standard(due(1945))).isCloseTo(13.5498, within(5e-5));
    assertThat(standard(annuity(1945, 0, LifeAnnuity.Timing.ARREARS, 0, null)))
        .isCloseTo(12.5498, within(5e-5));
    // The pure endowment of ten years at 55 is 0.59342.
    assertThat(standard(annuity(1955, 65, LifeAnnuity.Timing.ADVANCE, 0, null)))
        .isCloseTo(0.59342 * 13.5498, within(2e-4));
    assertThat(standard(annuity(1945, 0, LifeAnnuity.Timing.ADVANCE, 0, 2000)))
        .isCloseTo(0.59342 * Math.pow(1.05, 10) * 13.5498, within(3e-4));
    // Escalation at the rate of interest leaves one plus the curtate expectation of life.
    LifeTable table = STANDARD.periodTable(0, 65, 2010);
    assertThat(standard(annuity(1945, 0, LifeAnnuity.Timing.ADVANCE, 0.05, null)))
        .isCloseTo(table.ages().stream().mapToDouble(table::survival).sum(), within(1e-10));
  }

  @Test
  void aDateWithinTheYearTakesPartOfItsMortalityAndInterest() {
    double halfYear = Math.exp(-STANDARD.rate(0, 64, 2012) / 2) / Math.sqrt(1.05);
    assertThat(
            value(book(due(1948)).withValuationDate(LocalDate.of(2012, 7, 2)), STANDARD)
                .total()
                .bestEstimate())
        .isCloseTo(halfYear * 13.5498, within(5e-5));
  }

  @Test
  void aForwardIsWorthNothingAtItsFairRate() {
    double fair =
        value(book(forward(2020, 0)), STOCHASTIC)
            .positions()
            .get(0)
            .fairRate()
            .orElseThrow()
            .value();
    assertThat(value(book(forward(2020, fair)), STOCHASTIC).hedges().presentValue().value())
        .isCloseTo(0, within(1e-8));
  }

  @Test
  void aForwardFixesOnThePublishedRateAndThenSettles() {
    PortfolioValue value = value(book(forward(2009, 0.05), forward(2008, 0.05)), STOCHASTIC);
    assertThat(value.valuationDate()).isEqualTo(LocalDate.of(2010, 1, 1));
    assertThat(value.hedges().presentValue().value())
        .isCloseTo(1e6 * (0.05 - 1 + Math.exp(-MALE.rate(70, 2009))), within(1e-7));
    assertThat(value.hedges().presentValue().standardError()).isZero();
    assertThat(value.positions()).extracting(PositionValue::settled).containsExactly(false, true);
  }

  @Test
  void aHedgeLowersTheErrorOfTheTotalAndCashFlowsAddUp() {
    LifeAnnuity pensions =
        LifeAnnuity.immediate(Direction.PAY, List.of(new ModelPoint(NAME, 1950, 1000, 100)));
    PortfolioValue value = value(book(pensions, forward(2020, 0.03)), STOCHASTIC);
    assertThat(value.liabilities().bestEstimate()).isNegative();
    assertThat(value.total().presentValue().standardError())
        .isLessThan(value.liabilities().presentValue().standardError());
    double discounted =
        value.total().cashFlows().entrySet().stream()
            .mapToDouble(flow -> flow.getValue() * Math.pow(1.05, 2010 - flow.getKey()))
            .sum();
    assertThat(value.total().presentValue().value()).isCloseTo(discounted, within(1e-6));
  }

  @Test
  void theStandardErrorIsTheSpreadOverSeeds() {
    List<Estimate> runs =
        IntStream.range(0, 200)
            .mapToObj(
                seed ->
                    value(new Portfolio(book(due(1930)).positions(), null, 100, seed), STOCHASTIC)
                        .total()
                        .presentValue())
            .toList();
    double mean = runs.stream().mapToDouble(Estimate::value).average().orElseThrow();
    double spread =
        Math.sqrt(runs.stream().mapToDouble(run -> Math.pow(run.value() - mean, 2)).sum() / 199);
    assertThat(runs.stream().mapToDouble(Estimate::standardError).average().orElseThrow())
        .isCloseTo(spread, withinPercentage(15));
  }

  @Test
  void refusalsNameThePosition() {
    assertThatThrownBy(() -> value(book(due(1945), due(1980)), STOCHASTIC))
        .hasMessageContainingAll("position 'p1'", "born in 1980", "age 30 is outside");
    assertThatThrownBy(() -> value(book(due(1880)), STOCHASTIC))
        .hasMessageContainingAll("position 'p0'", "age 130 is outside");
    assertThatThrownBy(
            () ->
                value(
                    book(
                        new QForward(
                            Direction.PAY, "synthetic.mael", new Range(70, 70), 2020, 1, 0)),
                    STOCHASTIC))
        .hasMessageContainingAll("position 'p0'", "did you mean 'synthetic.male'");
    assertThatThrownBy(() -> new Curve.Flat(3)).hasMessageContaining("0.03 is 3%");
  }

  @Test
  void refusesMoreWorkThanATransactionAllows() {
    Portfolio large =
        book(IntStream.range(1900, 1990).mapToObj(PricerTest::due).toArray(Product[]::new));
    assertThatThrownBy(() -> value(new Portfolio(large.positions(), null, 100_000, 1), STANDARD))
        .hasMessageContaining("too large for 100000 scenarios");
  }
}
