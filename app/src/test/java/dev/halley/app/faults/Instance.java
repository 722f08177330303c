package dev.halley.app.faults;

import static org.assertj.core.api.Assertions.assertThat;

import dev.halley.app.Launched;
import dev.halley.app.internal.ServiceName;
import dev.halley.app.internal.embedded.SteadyPorts;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.HttpURLConnection;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.kafka.common.utils.Utils;

/** One packaged service as a process, with a folder and a port that outlive it. */
final class Instance implements AutoCloseable {
  private final ServiceName service;
  private final Path folder;
  private final List<String> arguments;
  private final int port = SteadyPorts.next();
  private volatile Launched process;

  /** How many lines of the log are those of earlier processes. */
  private int earlierLines;

  Instance(ServiceName service, Path folder, List<String> settings) throws IOException {
    this.service = service;
    this.folder = Files.createDirectories(folder);
    arguments =
        Stream.concat(
                Stream.of(
                    "run", service.toString(), "--data-dir", ".", "--port", Integer.toString(port)),
                settings.stream())
            .toList();
    process = launch();
  }

  private Launched launch() {
    return Launched.halley(folder, arguments.toArray(String[]::new));
  }

  ServiceName service() {
    return service;
  }

  Launched process() {
    return process;
  }

  /** Sends SIGKILL. */
  void kill() {
    process.close();
  }

  void restart() {
    earlierLines = log().size();
    process = launch();
  }

  void deleteState() {
    Path state = folder.resolve("state");
    try {
      // In one step, or a running service would write into what is half deleted.
      Utils.delete(Files.move(state, state.resolveSibling("deleted")).toFile());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The status of {@code /health/live} or {@code /health/ready}; 0 if nothing answers. */
  int probe(String name) {
    assertThat(process.isAlive()).as(() -> this + " has ended: " + process.err()).isTrue();
    return probe(port, name);
  }

  static int probe(int port, String name) {
    try {
      HttpURLConnection connection =
          (HttpURLConnection)
              URI.create("http://127.0.0.1:" + port + "/health/" + name).toURL().openConnection();
      connection.setConnectTimeout(2000);
      connection.setReadTimeout(2000);
      try {
        return connection.getResponseCode();
      } finally {
        connection.disconnect();
      }
    } catch (IOException e) {
      return 0;
    }
  }

  /** A fit that this process has begun and not ended, by its log. */
  Optional<String> fitInHand() {
    Set<String> open = new LinkedHashSet<>();
    log().stream()
        .skip(earlierLines)
        .forEach(
            line -> {
              if (line.contains("Began FIT")) {
                open.add(line.substring(line.indexOf("FIT")));
              } else if (line.contains("Ended FIT")) {
                open.remove(line.substring(line.indexOf("FIT")));
              }
            });
    return open.stream().findFirst();
  }

  private List<String> log() {
    try {
      return Files.readAllLines(folder.resolve("logs").resolve(service + ".log"));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public String toString() {
    return folder.getFileName().toString();
  }

  @Override
  public void close() {
    kill();
  }
}
