package dev.halley.app.internal.cli;

import dev.halley.app.internal.Pipeline;
import dev.halley.app.internal.ServiceName;
import dev.halley.app.internal.settings.Settings;
import dev.halley.models.Models;
import java.util.EnumSet;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

@Command(
    name = "up",
    description =
        "Runs every service in one process, on the embedded broker and registry unless others are"
            + " configured.")
final class UpCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;
  @Mixin private ServerOptions options;

  @Override
  public Integer call() throws InterruptedException {
    Settings settings = options.load();
    Serving.announce(settings.feeds(), spec.commandLine().getErr());
    Serving.untilStopped(
        () ->
            Pipeline.start(
                settings,
                Models.standard(),
                EnumSet.allOf(ServiceName.class),
                Shutdown::isUnderWay),
        Logs.toFile(settings.dataDir(), "up"),
        spec.commandLine().getErr());
    return ExitCode.OK;
  }
}
