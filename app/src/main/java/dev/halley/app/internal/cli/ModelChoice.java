package dev.halley.app.internal.cli;

import dev.halley.app.internal.UsageException;
import dev.halley.app.internal.settings.Tracks;
import dev.halley.avro.TrackSettings;
import dev.halley.avro.YearBasis;
import dev.halley.ingest.internal.Definitions;
import dev.halley.models.Grid;
import dev.halley.models.JumpOff;
import dev.halley.models.Model;
import dev.halley.models.ModelInfo;
import dev.halley.models.ModelSettings;
import dev.halley.models.Models;
import dev.halley.schemas.internal.convert.Fits;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Turns the settings and a command's flags into a model and what it is fitted with. */
final class ModelChoice {
  private ModelChoice() {}

  /** The model named, or else the first of {@code tracks.models}. */
  static Model model(@Nullable String name, Tracks tracks) {
    if (name != null) {
      return Models.standard().named(name);
    }
    return Models.standard()
        .named(
            tracks.defaults().stream()
                .findFirst()
                .orElseThrow(() -> new UsageException("tracks.models is empty; give --model"))
                .getModel());
  }

  /** The populations of each fit: all together for a joint model, and otherwise one by one. */
  static List<List<Grid>> groups(Model model, List<Grid> histories) {
    return model.info().traits().contains(ModelInfo.Trait.JOINT)
        ? List.of(histories)
        : histories.stream().map(List::of).toList();
  }

  /** The settings of the model's track on these populations. */
  static TrackSettings track(Model model, List<Grid> group, Tracks tracks) {
    return tracks.of(
        model.info().name(), group.stream().map(Grid::population).collect(Collectors.joining("+")));
  }

  /** The track's settings but for the flags given, once the model is known to take them. */
  static ModelSettings settings(
      Model model,
      List<Grid> group,
      Tracks tracks,
      @Nullable YearBasis basis,
      @Nullable JumpOff jumpOff) {
    TrackSettings track = TrackSettings.newBuilder(track(model, group, tracks)).build();
    if (basis != null) {
      track.getChoices().setBasis(basis);
    }
    ModelSettings settings = Fits.settings(track.getChoices());
    Models.standard().named(model.info().name(), settings, group.size());
    return jumpOff == null ? settings : settings.withJumpOff(jumpOff);
  }

  /** What a portfolio's file may leave out. */
  static Definitions.Defaults defaults(Tracks tracks, String curve) {
    return tracks.portfolioDefaults(Models.standard(), curve);
  }
}
