package example;



import dev.halley.models.Basis;
import dev.halley.models.Cell;
import dev.halley.models.Fit;
import dev.halley.models.Forecast;
import dev.halley.models.Grid;
import dev.halley.models.Model;
import dev.halley.models.ModelSettings;
import dev.halley.models.Models;
import dev.halley.models.Range;
import dev.halley.models.Window;
import dev.halley.pricing.Curve;
import dev.halley.pricing.Direction;
import dev.halley.pricing.Estimate;
import dev.halley.pricing.LifeAnnuity;
import dev.halley.pricing.ModelPoint;
import dev.halley.pricing.Portfolio;
import dev.halley.pricing.Position;
import dev.halley.pricing.Pricer;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;

/** Fits a model to a synthetic population, and values a pension on its forecast. */
public final class ValueAnnuity {
  private static final String POPULATION = "synthetic";
  private static final double EXPOSURE = 100_000;

  private ValueAnnuity() {}

  public static void main(String[] args) {
    Model model = Models.standard().named("trend");
    List<Grid> window = Window.DEFAULT.select(model.info(), List.of(history()));
    Fit fit = model.fit(window, ModelSettings.DEFAULT);
    Forecast forecast = Forecast.of(model, fit);

    LifeAnnuity pension =
        LifeAnnuity.immediate(Direction.RECEIVE, List.of(new ModelPoint(POPULATION, 1959, 1, 1)));
    Portfolio portfolio = Portfolio.of(List.of(new Position("pension", pension)));
    Estimate value =
        Pricer.value(portfolio, new Curve.Flat(0.03), Map.of(POPULATION, forecast))
            .total()
            .presentValue();

    System.out.printf(
        Locale.ROOT,
        "Synthetic lives aged 65 in 2024%nlife expectancy: %.3f%n1 a year at 3%%: %.3f +/- %.3f%n",
        forecast.cohortTable(0, 65, 2024).lifeExpectancy(65),
        value.value(),
        value.standardError());
  }

  /** Gompertz's law, improving by 1.5% a year, with about the noise of counted deaths. */
  private static Grid history() {
    Random random = new Random(1);
    return Grid.of(
        POPULATION,
        Basis.PERIOD,
        new Range(50, 99),
        new Range(1984, 2023),
        (age, year) -> {
          double expected = EXPOSURE * 0.012 * Math.exp(0.1 * (age - 65) - 0.015 * (year - 2024));
          return Cell.ofCounts(expected + Math.sqrt(expected) * random.nextGaussian(), EXPOSURE);
        });
  }
}
