package dev.halley.models.internal.period;

import dev.halley.models.Diagnostics;
import dev.halley.models.Fit;
import dev.halley.models.ModelException;
import dev.halley.models.Quantity;
import java.util.List;
import java.util.stream.Stream;

/** The estimates, and how the search for them went. The rest is as in {@link Diagnostics}. */
public record Parameters(
    List<Quantity> quantities, boolean converged, long evaluations, List<String> notes) {
  public static Parameters of(Fit fit) {
    Diagnostics diagnostics = fit.diagnostics();
    return new Parameters(
        fit.parameters(), diagnostics.converged(), diagnostics.evaluations(), diagnostics.notes());
  }

  public Parameters with(List<Quantity> more) {
    return new Parameters(
        Stream.concat(quantities.stream(), more.stream()).toList(), converged, evaluations, notes);
  }

  public double[] named(String name) {
    return quantities.stream()
        .filter(quantity -> quantity.name().equals(name))
        .findFirst()
        .orElseThrow(() -> new ModelException("this fit has no '" + name + "'"))
        .values();
  }
}
