package dev.halley.app.internal.embedded;

import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ThreadLocalRandom;

/** Ports that the system gives to nobody by itself, so that a server can stop and come back. */
public final class SteadyPorts {
  private static final Set<Integer> GIVEN = ConcurrentHashMap.newKeySet();

  private SteadyPorts() {}

  public static int next() {
    while (true) {
      int port = ThreadLocalRandom.current().nextInt(20_000, 32_000);
      if (Loopback.isFree(port) && GIVEN.add(port)) {
        return port;
      }
    }
  }
}
