package dev.halley.app.internal.embedded;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpsConfigurator;
import com.sun.net.httpserver.HttpsServer;
import dev.halley.app.Launched;
import dev.halley.app.internal.Ports;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.security.cert.Certificate;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.acl.AccessControlEntry;
import org.apache.kafka.common.acl.AclBinding;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.acl.AclPermissionType;
import org.apache.kafka.common.resource.PatternType;
import org.apache.kafka.common.resource.ResourcePattern;
import org.apache.kafka.common.resource.ResourceType;
import org.apache.kafka.common.security.plain.PlainLoginModule;
import org.apache.kafka.common.security.scram.ScramLoginModule;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.metadata.authorizer.StandardAuthorizer;
import org.apache.kafka.metadata.storage.Formatter;

/**
 * A broker that takes SASL over TLS, and a registry behind HTTPS where a token may write and a user
 * may only read. Both are on loopback. Every secret contains {@link #MARK}.
 */
public final class SecuredPlatform implements AutoCloseable {
  public static final String MARK = "hush7";
  public static final String USER = "halley";
  public static final String PLAIN_PASSWORD = MARK + "-plain";
  public static final String SCRAM_PASSWORD = MARK + " \\scr\"am;";
  public static final String REGISTRY_PASSWORD = MARK + ":read";
  public static final String REGISTRY_TOKEN = MARK + "-write";
  public static final String STORE_PASSWORD = MARK + "-store";
  public static final String BASIC =
      Base64.getEncoder()
          .encodeToString((USER + ":" + REGISTRY_PASSWORD).getBytes(StandardCharsets.UTF_8));

  public final Path pem;
  public final Path trustStore;
  public final String bootstrapServers;
  public final URI registry;

  /** While set, the registry refuses everyone. */
  public final AtomicBoolean revoked = new AtomicBoolean();

  private final HttpClient http =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
  private final RegistryServer behind;
  private final HttpsServer front;
  private final KafkaRaftServer broker;

  public SecuredPlatform(Path folder) throws Exception {
    Path keys = folder.resolve("server.p12");
    pem = folder.resolve("server.pem");
    trustStore = folder.resolve("trust.p12");
    SSLContext tls = certify(keys);

    behind = new RegistryServer(new Subjects(folder.resolve("registry.json")), 0);
    front = HttpsServer.create(Loopback.address(0), 0);
    front.setHttpsConfigurator(new HttpsConfigurator(tls));
    front.createContext("/", this::guard);
    front.start();
    registry = URI.create("https://" + Loopback.HOST + ":" + front.getAddress().getPort());

    bootstrapServers = Loopback.HOST + ":" + Ports.free();
    String inner = Loopback.HOST + ":" + Ports.free();
    broker = broker(folder.resolve("kafka").toString(), keys, inner);
    broker.startup();
    grant(inner);
  }

  /** The rights that docs/operations.md asks for, and no others. */
  private static void grant(String inner) throws Exception {
    AccessControlEntry all =
        new AccessControlEntry("User:" + USER, "*", AclOperation.ALL, AclPermissionType.ALLOW);
    try (Admin admin = Admin.create(Map.of("bootstrap.servers", inner))) {
      admin
          .createAcls(
              Stream.of(ResourceType.TOPIC, ResourceType.GROUP, ResourceType.TRANSACTIONAL_ID)
                  .map(
                      type ->
                          new AclBinding(
                              new ResourcePattern(type, "halley.", PatternType.PREFIXED), all))
                  .toList())
          .all()
          .get();
    }
  }

  private SSLContext certify(Path keys) throws Exception {
    List<String> keytool = new ArrayList<>();
    keytool.add(Path.of(System.getProperty("java.home"), "bin", "keytool").toString());
    keytool.addAll(
        List.of(
            "-genkeypair -keyalg EC -alias server -dname CN=test -ext san=ip:127.0.0.1"
                .split(" ")));
    keytool.addAll(List.of("-keystore", keys.toString(), "-storepass", STORE_PASSWORD));
    new Launched(keys.getParent(), Map.of(), keytool).succeeds();

    char[] password = STORE_PASSWORD.toCharArray();
    KeyStore own = KeyStore.getInstance(keys.toFile(), password);
    Certificate certificate = own.getCertificate("server");
    Files.writeString(
        pem,
        "-----BEGIN CERTIFICATE-----\n"
            + Base64.getMimeEncoder().encodeToString(certificate.getEncoded())
            + "\n-----END CERTIFICATE-----\n");
    KeyStore trusted = KeyStore.getInstance("PKCS12");
    trusted.load(null, null);
    trusted.setCertificateEntry("server", certificate);
    try (OutputStream out = Files.newOutputStream(trustStore)) {
      trusted.store(out, password);
    }
    KeyManagerFactory managers =
        KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
    managers.init(own, password);
    SSLContext tls = SSLContext.getInstance("TLS");
    tls.init(managers.getKeyManagers(), null, null);
    return tls;
  }

  /** Clients are told of the secured listener alone; the other serves the broker itself. */
  private KafkaRaftServer broker(String logs, Path keys, String inner) throws Exception {
    String controller = Loopback.HOST + ":" + Ports.free();
    Properties properties = new Properties();
    try (InputStream tuning = Broker.class.getResourceAsStream("broker.properties")) {
      properties.load(tuning);
    }
    properties.put("node.id", "1");
    properties.put("log.dirs", logs);
    properties.put(
        "listeners",
        "SASL_SSL://%s,PLAINTEXT://%s,CONTROLLER://%s"
            .formatted(bootstrapServers, inner, controller));
    properties.put(
        "listener.security.protocol.map",
        "SASL_SSL:SASL_SSL,PLAINTEXT:PLAINTEXT,CONTROLLER:PLAINTEXT");
    properties.put("controller.listener.names", "CONTROLLER");
    properties.put("controller.quorum.voters", "1@" + controller);
    properties.put("ssl.keystore.location", keys.toString());
    properties.put("ssl.keystore.password", STORE_PASSWORD);
    properties.put("authorizer.class.name", StandardAuthorizer.class.getName());
    properties.put("super.users", "User:ANONYMOUS");
    properties.put("sasl.enabled.mechanisms", "PLAIN,SCRAM-SHA-256");
    properties.put(
        "listener.name.sasl_ssl.plain.sasl.jaas.config",
        "%s required user_%s=\"%s\";"
            .formatted(PlainLoginModule.class.getName(), USER, PLAIN_PASSWORD));
    properties.put(
        "listener.name.sasl_ssl.scram-sha-256.sasl.jaas.config",
        ScramLoginModule.class.getName() + " required;");
    new Formatter()
        .setPrintStream(
            new PrintStream(OutputStream.nullOutputStream(), false, StandardCharsets.UTF_8))
        .setNodeId(1)
        .setClusterId(Uuid.randomUuid().toString())
        .setControllerListenerName("CONTROLLER")
        .setScramArguments(
            List.of("SCRAM-SHA-256=[name=" + USER + ",password=" + SCRAM_PASSWORD + "]"))
        .addDirectory(logs)
        .setMetadataLogDirectory(logs)
        .run();
    return new KafkaRaftServer(KafkaConfig.fromProps(properties, false), Time.SYSTEM);
  }

  private void guard(HttpExchange exchange) throws IOException {
    try (exchange) {
      byte[] body = exchange.getRequestBody().readAllBytes();
      String given = String.valueOf(exchange.getRequestHeaders().getFirst("Authorization"));
      boolean writer = given.equals("Bearer " + REGISTRY_TOKEN);
      boolean known = !revoked.get() && (writer || given.equals("Basic " + BASIC));
      if (!known || (!writer && exchange.getRequestURI().getPath().endsWith("/versions"))) {
        // As a careless gateway might, it repeats what it was given.
        reply(exchange, known ? 403 : 401, "{\"message\": \"refused " + given + "\"}");
        return;
      }
      HttpResponse<String> answer =
          http.sendAsync(
                  HttpRequest.newBuilder(behind.uri().resolve(exchange.getRequestURI()))
                      .method(
                          exchange.getRequestMethod(), HttpRequest.BodyPublishers.ofByteArray(body))
                      .build(),
                  HttpResponse.BodyHandlers.ofString())
              .join();
      reply(exchange, answer.statusCode(), answer.body());
    }
  }

  private static void reply(HttpExchange exchange, int status, String body) throws IOException {
    byte[] bytes = body.getBytes(StandardCharsets.UTF_8);
    exchange.sendResponseHeaders(status, bytes.length);
    exchange.getResponseBody().write(bytes);
  }

  @Override
  public void close() {
    front.stop(0);
    behind.close();
    broker.shutdown();
    broker.awaitShutdown();
  }
}
