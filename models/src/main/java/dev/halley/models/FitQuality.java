package dev.halley.models;

import dev.halley.models.internal.math.ConstantForce;
import java.util.List;
import java.util.stream.DoubleStream;

/**
 * How closely the fitted rates follow the data. Both measures are NaN if no cell can be compared.
 *
 * @param rmse the root mean square error, on the model's own scale
 * @param mare the mean absolute relative error of q. Zero deaths count as half a death.
 */
public record FitQuality(double rmse, ErrorScale scale, double mare) {
  /** Over the fit's ages and years, leaving out missing cells and years of no weight. */
  public static FitQuality of(Model model, Fit fit, List<Grid> data) {
    Projection projection = model.project(fit);
    DoubleStream.Builder errors = DoubleStream.builder();
    DoubleStream.Builder relativeErrors = DoubleStream.builder();
    for (int population = 0; population < data.size(); population++) {
      Grid grid = data.get(population);
      for (int column = fit.years().first(); column <= fit.years().last(); column++) {
        double excess = 0;
        for (int age = fit.ages().first(); age <= fit.ages().last(); age++) {
          int year = grid.basis() == Basis.COHORT ? column + age : column;
          double observed = fit.settings().weight(year) > 0 ? grid.rate(age, column) : Double.NaN;
          double fitted =
              Double.isNaN(observed) ? Double.NaN : projection.rate(population, age, year);
          double positive = observed == 0 ? 0.5 / grid.exposure(age, column) : observed;
          // After a gap this stays NaN, which ends the column as it does for the model.
          excess += fitted - observed;
          errors.add(
              switch (model.errorScale()) {
                case LOG_RATE -> Math.log(fitted / positive);
                case AVERAGE_FORCE -> excess / (age - fit.ages().first() + 1);
              });
          relativeErrors.add(
              ConstantForce.deathProbability(fitted) / ConstantForce.deathProbability(positive)
                  - 1);
        }
      }
    }
    return new FitQuality(
        Math.sqrt(mean(errors.build().map(error -> error * error))),
        model.errorScale(),
        mean(relativeErrors.build().map(Math::abs)));
  }

  private static double mean(DoubleStream values) {
    return values.filter(value -> !Double.isNaN(value)).average().orElse(Double.NaN);
  }
}
