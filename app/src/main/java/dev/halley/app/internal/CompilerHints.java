package dev.halley.app.internal;

import dev.halley.schemas.internal.Causes;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import javax.management.JMException;
import javax.management.ObjectName;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps the JVM's optimising compiler for Halley's own code and what that calls. Left alone, it
 * spends a quarter of the first minutes' CPU on Kafka and Jetty, which move few and large records
 * here and gain nothing from it.
 */
final class CompilerHints {
  private static final Logger LOG = LoggerFactory.getLogger(CompilerHints.class);
  private static final String DIRECTIVES =
      """
      [{match: ["kafka/*.*", "scala/*.*", "org/apache/kafka/*.*", "com/yammer/*.*", "org/eclipse/jetty/*.*"], c2: {Exclude: true}}]
      """;

  private CompilerHints() {}

  /** A JVM that takes no such hints runs as it would have. */
  static void give() {

    try {
      Path file = Files.writeString(Files.createTempFile("halley-compiler", ".json"), DIRECTIVES);
      try {
        ManagementFactory.getPlatformMBeanServer()
            .invoke(
                new ObjectName("com.sun.management:type=DiagnosticCommand"),
                "compilerDirectivesAdd",
                new Object[] {new String[] {'"' + file.toString() + '"'}},
                new String[] {String[].class.getName()});
      } finally {
        Files.delete(file);
      }
    } catch (IOException | JMException | RuntimeException e) {
      LOG.info("The JVM takes no compiler hints: {}", Causes.describe(e));
    }
  }
}
