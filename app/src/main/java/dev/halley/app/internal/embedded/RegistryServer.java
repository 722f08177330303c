package dev.halley.app.internal.embedded;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.URI;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** Serves {@link RegistryApi} over HTTP. */
final class RegistryServer implements AutoCloseable {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final int MAX_BODY_BYTES = 4 << 20;

  static {
    // Otherwise each reply waits 40 ms between its headers and its body.
    System.getProperties().putIfAbsent("sun.net.httpserver.nodelay", "true");
  }

  private final RegistryApi api;
  private final HttpServer server;
  private final ExecutorService threads =
      Executors.newCachedThreadPool(work -> new Thread(work, "registry"));

  RegistryServer(Subjects subjects, int port) {
    api = new RegistryApi(subjects);
    try {
      server = HttpServer.create(Loopback.address(port), 0);
    } catch (IOException e) {
      throw Loopback.unavailable(port, "embedded.registry-port", e);
    }
    server.createContext("/", this::serve);
    server.setExecutor(threads);
    server.start();
  }

  URI uri() {
    return URI.create("http://" + Loopback.HOST + ":" + server.getAddress().getPort());
  }

  private void serve(HttpExchange exchange) throws IOException {
    try (exchange) {
      int status = 200;
      Object reply;
      try {
        reply = answer(exchange);
      } catch (RegistryError e) {
        status = e.status();
        reply = Map.of("error_code", e.code(), "message", requireNonNull(e.getMessage()));
      }
      byte[] bytes = JSON.writeValueAsBytes(reply);
      exchange.getResponseHeaders().set("Content-Type", "application/vnd.schemaregistry.v1+json");
      exchange.sendResponseHeaders(status, bytes.length);
      exchange.getResponseBody().write(bytes);
    }
  }

  private Object answer(HttpExchange exchange) throws IOException {
    // Only browsers send this header, and no web page has any business here.
    if (exchange.getRequestHeaders().containsKey("Origin")) {
      throw new RegistryError(403, "the embedded registry does not serve web pages");
    }
    byte[] bytes = exchange.getRequestBody().readNBytes(MAX_BODY_BYTES + 1);
    if (bytes.length > MAX_BODY_BYTES) {
      throw new RegistryError(413, "the request is larger than " + MAX_BODY_BYTES + " bytes");
    }
    JsonNode body;
    try {
      body = JSON.readTree(bytes);
    } catch (JsonProcessingException e) {
      throw new RegistryError(400, "the request is not JSON: " + e.getOriginalMessage());
    }
    URI uri = exchange.getRequestURI();
    List<String> path =
        Arrays.stream(uri.getRawPath().replaceAll("^/+|/+$", "").split("/", -1))
            .map(segment -> URLDecoder.decode(segment.replace("+", "%2B"), StandardCharsets.UTF_8))
            .toList();
    boolean defaultToGlobal = Objects.toString(uri.getQuery(), "").contains("defaultToGlobal=true");
    return api.answer(exchange.getRequestMethod(), path, body, defaultToGlobal);
  }

  @Override
  public void close() {
    server.stop(0);
    threads.shutdown();
  }
}
