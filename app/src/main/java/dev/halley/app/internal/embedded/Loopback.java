package dev.halley.app.internal.embedded;

import dev.halley.schemas.internal.ClusterException;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;

/** The only address on which the embedded servers listen: they have no authentication. */
final class Loopback {
  static final String HOST = "127.0.0.1";

  private Loopback() {}

  static InetSocketAddress address(int port) throws IOException {
    return new InetSocketAddress(InetAddress.getByAddress(new byte[] {127, 0, 0, 1}), port);
  }

  static boolean isFree(int port) {
    try (ServerSocket socket = new ServerSocket()) {
      socket.bind(address(port));
      return true;
    } catch (IOException e) {
      return false;
    }
  }

  /** Holds the port, or a free one for 0, until the socket is closed. */
  static ServerSocket reserve(int port, String setting) throws IOException {
    ServerSocket socket = new ServerSocket();
    try {
      socket.bind(address(port));
      return socket;
    } catch (IOException e) {
      socket.close();
      throw unavailable(port, setting, e);
    }
  }

  static ClusterException unavailable(int port, String setting, IOException cause) {
    return new ClusterException(
        "cannot listen on port "
            + port
            + " ("
            + cause.getMessage()
            + "); free it, or change "
            + setting,
        cause);
  }
}
