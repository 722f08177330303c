package dev.halley.app.internal;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;

/** For a child process that must be told its port. */
public final class Ports {
  private Ports() {}

  public static int free() throws IOException {
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return socket.getLocalPort();
    }
  }
}
