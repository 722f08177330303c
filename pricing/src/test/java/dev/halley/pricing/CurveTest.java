package dev.halley.pricing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.junit.jupiter.api.Test;

class CurveTest {
  @Test
  void zeroRatesHoldTheirTenorsAndKeepForwardsFlatBetweenAndBeyond() {
    Curve curve = new Curve.ZeroRates(List.of(1.0, 5.0, 10.0), List.of(0.01, 0.02, 0.03));

    assertThat(curve.discount(0)).isEqualTo(1);
    assertThat(curve.discount(0.5)).isCloseTo(Math.pow(1.01, -0.5), within(1e-15));
    assertThat(curve.discount(5)).isCloseTo(Math.pow(1.02, -5), within(1e-15));
    assertThat(curve.discount(7.5))
        .isCloseTo(Math.sqrt(Math.pow(1.02, -5) * Math.pow(1.03, -10)), within(1e-15));
    assertThat(curve.discount(15))
        .isCloseTo(Math.pow(1.03, -20) / Math.pow(1.02, -5), within(1e-15));
  }

  @Test
  void tenorsMustRise() {
    assertThatThrownBy(() -> new Curve.ZeroRates(List.of(5.0, 1.0), List.of(0.01, 0.02)))
        .hasMessageContaining("tenor 1.0 is out of place");
  }

  @Test
  void vasicekBondsAreTheMeanOfALogNormal() {
    // The integral of the short rate over 20 years is normal; its moments by the midpoint rule.
    double mean = 0;
    double variance = 0;
    for (double time = 0.0005; time < 20; time += 0.001) {
      mean += 0.001 * (0.045 + (0.03 - 0.045) * Math.exp(-0.15 * time));
      variance += 0.001 * Math.pow(0.012 * (1 - Math.exp(-0.15 * (20 - time))) / 0.15, 2);
    }
    assertThat(Books.VASICEK.discount(20)).isCloseTo(Math.exp(-mean + variance / 2), within(1e-9));
  }
}
