package dev.halley.app.internal.embedded;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** The embedded registry, which can go away and come back at the same address. */
public final class RemovableRegistry implements AutoCloseable {
  private final int port = SteadyPorts.next();
  private @Nullable RegistryServer server;

  public URI uri() {
    return URI.create("http://" + Loopback.HOST + ":" + port);
  }

  /** Serves the schemas of that file, or none if it is new. */
  public void start(Path file) {
    try {
      server = new RegistryServer(new Subjects(file), port);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public void stop() {
    if (server != null) {
      server.close();
      server = null;
    }
  }

  @Override
  public void close() {
    stop();
  }
}
