package dev.halley.models.internal.laws;

import dev.halley.models.Basis;
import dev.halley.models.Diagnostics;
import dev.halley.models.Fit;
import dev.halley.models.Grid;
import dev.halley.models.Model;
import dev.halley.models.ModelException;
import dev.halley.models.ModelInfo;
import dev.halley.models.ModelSettings;
import dev.halley.models.Projection;
import dev.halley.models.Quantity;
import dev.halley.models.Range;
import dev.halley.models.Step;
import dev.halley.models.internal.DataChecks;
import dev.halley.models.internal.JumpOffRatios;
import dev.halley.models.internal.affine.FilteredColumns;
import dev.halley.models.internal.math.GlobalSearch;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** A mortality law whose coefficients are square-root factors. A law is its list of terms. */
public final class LawModel implements Model {
  private static final Range OLD_AGES = new Range(50, 89);
  private static final Range ALL_AGES = new Range(0, 89);

  /** A plain exponential cannot follow both the first year of life and the rest of childhood. */
  private static final Range AFTER_INFANCY = new Range(1, 89);

  private static final int MINIMUM_YEARS = 10;

  private final ModelInfo info;
  private final List<Term> terms;

  private LawModel(String name, String law, Range ages, Term... terms) {
    this.terms = List.of(terms);
    Map<String, String> options = new HashMap<>();
    options.put(GlobalSearch.OPTION, GlobalSearch.HELP);
    options.put(
        Layout.NOISE, "'common' (the default) or 'specific': one s, or one for each member");
    for (int term = 0; term < terms.length; term++) {
      options.put(
          Layout.option(term), "'common' to all members (the default), or 'specific' to each");
    }
    info =
        new ModelInfo(
            name,
            law + " with square-root factors, for one population or several",
            ages,
            MINIMUM_YEARS,
            Set.of(Basis.PERIOD),
            Set.of(ModelInfo.Trait.JOINT),
            options);
  }

  public static Model gompertz() {
    return new LawModel("gompertz-cir", "Gompertz's law", OLD_AGES, Term.SENESCENT);
  }

  public static Model makeham() {
    return new LawModel("makeham-cir", "Makeham's law", OLD_AGES, Term.CONSTANT, Term.SENESCENT);
  }

  public static Model secondMakeham() {
    return new LawModel(
        "makeham2-cir",
        "Makeham's second law",
        OLD_AGES,
        Term.CONSTANT,
        Term.LINEAR,
        Term.SENESCENT);
  }

  public static Model thiele() {
    return new LawModel(
        "thiele-cir", "Thiele's law", AFTER_INFANCY, Term.INFANT, Term.HUMP, Term.SENESCENT);
  }

  public static Model modifiedThiele() {
    return new LawModel(
        "modified-thiele-cir",
        "the modified Thiele law",
        ALL_AGES,
        Term.STRETCHED_INFANT,
        Term.HUMP,
        Term.SENESCENT);
  }

  @Override
  public ModelInfo info() {
    return info;
  }

  @Override
  public Fit fit(List<Grid> data, ModelSettings settings) {
    Range years = DataChecks.joint(info, data).years();
    Layout layout = new Layout(terms, names(data), data.get(0).ages(), settings);
    Observations seen = new Observations(layout, data, years, settings).enoughFor(info);
    return filter(new LawSearch(layout, seen).cold(settings), data, seen, settings).fit();
  }

  @Override
  public Fit refit(Fit previous, List<Grid> data) {
    if (!DataChecks.joint(info, data).ages().equals(previous.ages())
        || !names(data).equals(previous.populations())) {
      return fit(data, previous.settings());
    }
    LawParameters parameters = LawParameters.of(terms, previous);
    Observations seen = observe(parameters, previous, data, data.get(0).years()).enoughFor(info);
    LawSearch.Result found = new LawSearch(parameters.layout, seen).warm(parameters);
    return filter(found, data, seen, previous.settings()).fit();
  }

  /** A pass costs little, and also takes in any member's cells that came late. */
  @Override
  public Step update(Fit fit, List<Grid> data) {
    int year = DataChecks.nextYear(fit, DataChecks.joint(info, data));
    return pass(fit, data, new Range(fit.years().first(), year));
  }

  @Override
  public Fit replay(Fit fit, List<Grid> data) {
    return pass(fit, data, DataChecks.replayable(fit, DataChecks.joint(info, data)).years()).fit();
  }

  @Override
  public Fit reanchor(Fit fit, List<Grid> data) {
    LawParameters parameters = LawParameters.of(terms, fit);
    Observations seen = observe(parameters, fit, data, DataChecks.joint(info, data).years());
    new LawCoordinates(parameters.layout, seen).rescale(parameters);
    return filter(kept(parameters, fit), data, seen, fit.settings()).fit();
  }

  @Override
  public Projection project(Fit fit) {
    return new LawProjection(LawParameters.of(terms, fit), fit);
  }

  @Override
  public List<Quantity> analysis(Fit fit, List<Grid> data) {
    LawParameters parameters = LawParameters.of(terms, fit);
    LawSearch search =
        new LawSearch(parameters.layout, observe(parameters, fit, data, fit.years()));
    return FilteredColumns.standardErrors(parameters.estimates(), search.variances(parameters));
  }

  private Step pass(Fit fit, List<Grid> data, Range years) {
    LawParameters parameters = LawParameters.of(terms, fit);
    return filter(
        kept(parameters, fit), data, observe(parameters, fit, data, years), fit.settings());
  }

  private static Observations observe(
      LawParameters parameters, Fit fit, List<Grid> data, Range years) {
    if (!names(data).equals(fit.populations())) {
      throw new ModelException(
          "the fit is of " + fit.populations() + ", but the data are of " + names(data));
    }
    return new Observations(parameters.layout, data, years, fit.settings());
  }

  private static List<String> names(List<Grid> data) {
    return data.stream().map(Grid::population).toList();
  }

  private static LawSearch.Result kept(LawParameters parameters, Fit fit) {
    Diagnostics found = fit.diagnostics();
    return new LawSearch.Result(parameters, found.converged(), found.evaluations(), found.notes());
  }

  private Step filter(
      LawSearch.Result found, List<Grid> data, Observations seen, ModelSettings settings) {
    LawParameters parameters = found.parameters();
    Layout layout = parameters.layout;
    LawFilter run = new LawFilter(layout, seen).run(parameters);
    double[] factors = Arrays.stream(run.factors).flatMapToDouble(Arrays::stream).toArray();
    Quantity jumpOff =
        JumpOffRatios.measure(
            data,
            layout.ages,
            seen.years,
            settings,
            (member, age, year) ->
                run.loadings.rate(member, age, run.factors[year - seen.years.first()]));
    Fit fit =
        new Fit(
            info.name(),
            settings,
            layout.members,
            layout.ages,
            seen.years,
            parameters.quantities(),
            List.of(new Quantity(LawProjection.FACTORS, "per year", factors), jumpOff),
            new Diagnostics(
                run.logLikelihood(),
                run.objective(),
                seen.count(),
                parameters.estimates().stream().mapToInt(one -> one.values().length).sum(),
                found.converged(),
                found.evaluations(),
                found.notes()));
    return new Step(fit, run.innovation());
  }
}
