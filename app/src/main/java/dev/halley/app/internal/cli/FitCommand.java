package dev.halley.app.internal.cli;

import dev.halley.app.internal.settings.Tracks;
import dev.halley.models.Fit;
import dev.halley.models.FitQuality;
import dev.halley.models.Grid;
import dev.halley.models.Model;
import dev.halley.models.ModelSettings;
import dev.halley.models.Models;
import dev.halley.models.Window;
import dev.halley.schemas.internal.convert.Fits;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "fit",
    description = {
      "Fits a model to the files, with no Kafka.",
      "The track settings apply; --years replaces their window."
    })
final class FitCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;
  @Mixin private DataOptions data;
  @Mixin private SettingsOptions options;

  @Option(
      names = "--model",
      paramLabel = "MODEL",
      completionCandidates = ModelNames.class,
      description = "One of: ${COMPLETION-CANDIDATES} (default: the first of tracks.models).")
  private @Nullable String modelName;

  @Option(
      names = "--json",
      description = "Prints a JSON object, or an array of them for several fits.")
  private boolean json;

  private record Job(List<Grid> data, ModelSettings settings) {}

  @Override
  public Integer call() {
    Tracks tracks = options.load().tracks();
    Model model = ModelChoice.model(modelName, tracks);
    PrintWriter err = spec.commandLine().getErr();
    PrintWriter out = spec.commandLine().getOut();
    List<List<Grid>> groups = ModelChoice.groups(model, data.histories(err));
    // Whatever can be refused is refused before the first fit takes its time.
    List<Job> jobs = groups.stream().map(group -> job(model, group, tracks)).toList();
    List<FitReport> reports = new ArrayList<>();
    for (Job job : jobs) {
      err.println(
          "Fitting "
              + model.info().name()
              + " to "
              + job.data().stream().map(Grid::toString).collect(Collectors.joining("; ")));
      long start = System.nanoTime();
      Fit fit = model.fit(job.data(), job.settings());
      double seconds = (System.nanoTime() - start) / 1e9;
      FitReport report =
          new FitReport(
              fit, FitQuality.of(model, fit, job.data()), model.analysis(fit, job.data()), seconds);
      reports.add(report);
      if (!json) {
        out.println(report.text());
      }
    }
    if (json) {
      out.println(FitReport.json(reports));
    }
    return ExitCode.OK;
  }

  private Job job(Model model, List<Grid> group, Tracks tracks) {
    ModelSettings settings = ModelChoice.settings(model, group, tracks, data.basis(), null);
    Window window = data.window(Fits.window(ModelChoice.track(model, group, tracks)));
    return new Job(window.select(model.info(), settings, group), settings);
  }

  /** For the help text. */
  static final class ModelNames implements Iterable<String> {
    @Override
    public Iterator<String> iterator() {
      return Models.standard().all().stream().map(model -> model.info().name()).iterator();
    }
  }
}
