package dev.halley.pricing;

import static dev.halley.pricing.Books.CURVE;
import static dev.halley.pricing.Books.book;
import static dev.halley.pricing.Books.pension;
import static org.assertj.core.api.Assertions.assertThat;

import dev.halley.models.Forecast;
import dev.halley.models.Grid;
import dev.halley.models.Model;
import dev.halley.models.ModelSettings;
import dev.halley.models.Models;
import dev.halley.models.Range;
import dev.halley.models.Window;
import dev.halley.models.internal.Synthetic;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class BasisRiskTest {
  @Test
  void aHedgeOnAnotherPopulationIsLessEffectiveThanOnTheBooksOwn() {
    Model model = Models.standard().named("gp");
    List<Grid> data =
        new Window(new Range(60, 89), new Range(1980, 2009), 30)
            .select(
                model.info(),
                List.of(Synthetic.male(), Synthetic.population("synthetic-other", 2)));
    Forecast joint = Forecast.of(model, model.fit(data, ModelSettings.DEFAULT)).withObserved(data);

    List<PortfolioValue> values =
        joint.populations().stream()
            .map(
                reference ->
                    Pricer.value(
                        book(
                            pension(1945),
                            new LongevitySwap(
                                Direction.PAY,
                                new SurvivorIndex(reference, 1945, 2010),
                                1,
                                Collections.nCopies(30, 0.5),
                                0)),
                        CURVE,
                        Map.of(Synthetic.MALE, joint, "synthetic-other", joint)))
            .toList();

    assertThat(values.get(1).scenarioGroups())
        .containsExactly(List.of("synthetic-other", Synthetic.MALE));
    assertThat(values.get(0).hedgeEffectiveness().orElseThrow().value()).isGreaterThan(0.98);
    assertThat(values.get(1).hedgeEffectiveness().orElseThrow().value())
        .isLessThan(values.get(0).hedgeEffectiveness().orElseThrow().value() - 0.02);
  }
}
