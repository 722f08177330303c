package dev.halley.models;

import java.util.List;

/**
 * How a fit stands on its data.
 *
 * @param logLikelihood with all constants, over the fit's years
 * @param objective what the model maximises: the log-likelihood, plus any prior or penalty. Two
 *     fits of one model to the same data are compared on this.
 * @param cells the number of cells that were used
 * @param parameterCount the number of free parameters, or the effective number under a penalty
 * @param evaluations of the objective, spent on the search for the parameters
 * @param notes what a person should know, such as a parameter on a bound
 */
public record Diagnostics(
    double logLikelihood,
    double objective,
    int cells,
    double parameterCount,
    boolean converged,
    long evaluations,
    List<String> notes) {
  public Diagnostics {
    notes = List.copyOf(notes);
  }

  public double aic() {
    return 2 * parameterCount - 2 * logLikelihood;
  }

  public double bic() {
    return Math.log(cells) * parameterCount - 2 * logLikelihood;
  }
}
