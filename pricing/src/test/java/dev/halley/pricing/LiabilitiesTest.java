package dev.halley.pricing;

import static dev.halley.pricing.Books.NAME;
import static dev.halley.pricing.Books.STANDARD;
import static dev.halley.pricing.Books.TREND;
import static dev.halley.pricing.Books.book;
import static dev.halley.pricing.Books.due;
import static dev.halley.pricing.Books.guarantee;
import static dev.halley.pricing.Books.one;
import static dev.halley.pricing.Books.presentValue;
import static dev.halley.pricing.Books.qForward;
import static dev.halley.pricing.Books.value;
import static dev.halley.pricing.Direction.RECEIVE;
import static dev.halley.pricing.LifeAnnuity.Frequency.ANNUAL;
import static dev.halley.pricing.LifeAnnuity.Frequency.MONTHLY;
import static dev.halley.pricing.LifeAnnuity.Timing.ADVANCE;
import static dev.halley.pricing.LifeAnnuity.Timing.ARREARS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.halley.models.LifeTable;
import dev.halley.models.Range;
import java.time.LocalDate;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Against the Standard Ultimate Life Table at 5%, and the identities of life contingencies. */
class LiabilitiesTest {
  private static final double DUE_65 = 13.5498;
  private static final double ENDOWMENT_55_10 = 0.59342;

  private static double standard(Product... products) {
    return presentValue(STANDARD, products);
  }

  private static LifeAnnuity annuity(
      int birthYear, int startAge, LifeAnnuity.Frequency frequency, LifeAnnuity.Timing timing) {
    return new LifeAnnuity(RECEIVE, one(birthYear), startAge, frequency, timing, 0, null);
  }

  @Test
  void annualAnnuities() {
    assertThat(standard(due(1945))).isCloseTo(DUE_65, within(5e-5));
    assertThat(standard(annuity(1945, 0, ANNUAL, ARREARS))).isCloseTo(DUE_65 - 1, within(5e-5));
    assertThat(standard(annuity(1955, 65, ANNUAL, ADVANCE)))
        .isCloseTo(ENDOWMENT_55_10 * DUE_65, within(2e-4));
    assertThat(standard(new LifeAnnuity(RECEIVE, one(1945), 0, ANNUAL, ADVANCE, 0, 2000)))
        .isCloseTo(ENDOWMENT_55_10 * Math.pow(1.05, 10) * DUE_65, within(3e-4));
  }

  @Test
  void escalationAtTheRateOfInterestLeavesOnePlusTheCurtateExpectationOfLife() {
    LifeTable table = STANDARD.periodTable(0, 65, 2010);
    assertThat(standard(new LifeAnnuity(RECEIVE, one(1945), 0, ANNUAL, ADVANCE, 0.05, null)))
        .isCloseTo(table.ages().stream().mapToDouble(table::survival).sum(), within(1e-10));
  }

  @Test
  void monthlyAnnuitiesFollowTheUniformDistributionOfDeaths() {
    double nominal = 12 * (Math.pow(1.05, 1 / 12.0) - 1);
    double nominalDiscount = 12 * (1 - Math.pow(1.05, -1 / 12.0));
    double expected =
        (0.05 * 0.05 / 1.05 * standard(due(1945)) - (0.05 - nominal)) / (nominal * nominalDiscount);

    assertThat(standard(annuity(1945, 0, MONTHLY, ADVANCE))).isCloseTo(expected, within(1e-10));
    assertThat(standard(annuity(1945, 0, MONTHLY, ARREARS)))
        .isCloseTo(expected - 1 / 12.0, within(1e-10));
  }

  @Test
  void endowmentsAndAssurances() {
    assertThat(standard(new PureEndowment(RECEIVE, one(1955), new Expiry.AtAge(65), null)))
        .isCloseTo(ENDOWMENT_55_10, within(5e-6));
    assertThat(standard(new TermAssurance(RECEIVE, one(1945), new Expiry.AtAge(121), null)))
        .isCloseTo(0.35477, within(5e-6));

    // An endowment assurance is 1 less the discount on a temporary annuity-due, on any table.
    double temporary =
        presentValue(TREND, due(1955)) - presentValue(TREND, annuity(1955, 65, ANNUAL, ADVANCE));
    assertThat(
            presentValue(
                TREND,
                new TermAssurance(RECEIVE, one(1955), new Expiry.InYear(2020), null),
                new PureEndowment(RECEIVE, one(1955), new Expiry.AtAge(65), null)))
        .isCloseTo(1 - 0.05 / 1.05 * temporary, within(1e-10));
  }

  @Test
  void aDateAfterTheDataIsBridgedAndTakesPartOfItsYear() {
    double q = -Math.expm1(-STANDARD.rate(0, 64, 2012));
    Value value =
        value(book(due(1948)).withValuationDate(LocalDate.of(2012, 7, 1)), STANDARD).total();

    assertThat(value.presentValue().value())
        .isCloseTo((1 - q) / (1 - q / 2) / Math.sqrt(1.05) * DUE_65, within(5e-5));
    assertThat(value.cashFlows().keySet()).first().isEqualTo(2013);
  }

  @Test
  void aMonthlyPaymentOnTheValuationDateIsStillToBeMade() {
    Value value =
        value(
                book(annuity(1945, 0, MONTHLY, ADVANCE))
                    .withValuationDate(LocalDate.of(2010, 2, 1)),
                STANDARD)
            .total();
    assertThat(value.cashFlows().get(2010).value()).isCloseTo(11 / 12.0, within(0.003));
  }

  @Test
  void rowsOfOneCohortCostAndCountAsOne() {
    List<ModelPoint> rows = Collections.nCopies(10_000, new ModelPoint(NAME, 1945, 0.5, 2));
    assertThat(presentValue(TREND, LifeAnnuity.immediate(RECEIVE, rows)))
        .isCloseTo(10_000 * presentValue(TREND, due(1945)), withinPercentage(1e-10));
  }

  @Test
  void refusalsNameThePosition() {
    assertThatThrownBy(() -> presentValue(TREND, due(1945), due(1995)))
        .hasMessageContainingAll("position 'p1'", "born in 1995", "age 15 is outside");
    assertThatThrownBy(() -> presentValue(TREND, due(1880)))
        .hasMessageContainingAll("position 'p0'", "age 130 is outside");
    assertThatThrownBy(
            () ->
                presentValue(
                    TREND, new QForward(RECEIVE, "synthetic.mael", new Range(70, 70), 2020, 1, 0)))
        .hasMessageContainingAll("position 'p0'", "did you mean 'synthetic.male'");
    assertThatThrownBy(() -> presentValue(TREND, due(1945), guarantee(0.07)))
        .hasMessageContainingAll("position 'p1'", "Vasicek");
    assertThatThrownBy(() -> presentValue(TREND, qForward(70, 2290, 0)))
        .hasMessageContainingAll("position 'p0'", "150 years after");
    assertThatThrownBy(() -> new Curve.Flat(3)).hasMessageContaining("0.03 is 3%");
  }

  @Test
  void refusesMoreWorkThanATransactionAllows() {
    LifeAnnuity wide =
        LifeAnnuity.immediate(
            RECEIVE,
            IntStream.range(1900, 1990)
                .mapToObj(year -> new ModelPoint(NAME, year, 1, 1))
                .toList());
    assertThatThrownBy(() -> value(book(wide).withScenarios(100_000, 1), STANDARD))
        .hasMessageContaining("too large for 100000 scenarios; use at most");
  }
}
