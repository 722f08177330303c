package dev.halley.app;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The models and the pricers, as another project uses them. */
class LibraryIT {
  private static final String VERSION = System.getProperty("halley.version");
  private static final Path EXAMPLE = Path.of("../examples/library");

  private static Path jar(String module, String classifier) {
    return Path.of("..", module, "target", "halley-" + module + "-" + VERSION + classifier + ".jar")
        .toAbsolutePath();
  }

  @Test
  void theExampleCompilesAndRunsOnTheTwoJarsAndTheirTwoDependencies(@TempDir Path folder)
      throws IOException {
    List<Path> path = new ArrayList<>(List.of(folder, jar("models", ""), jar("pricing", "")));
    try (Stream<Path> all = Files.list(Path.of("target/lib").toAbsolutePath())) {
      all.filter(jar -> jar.getFileName().toString().matches("(commons-math3|jspecify)-.*"))
          .forEach(path::add);
    }
    String classPath =
        path.stream().map(Path::toString).collect(Collectors.joining(File.pathSeparator));
    String source = EXAMPLE.resolve("src/main/java/example/ValueAnnuity.java").toString();
    assertThat(
            ToolProvider.getSystemJavaCompiler()
                .run(
                    null,
                    null,
                    null,
                    "-Xlint:all",
                    "-Werror",
                    "-cp",
                    classPath,
                    "-d",
                    folder.toString(),
                    source))
        .isZero();
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    String out =
        new Launched(folder, Map.of(), List.of(java, "-cp", classPath, "example.ValueAnnuity"))
            .succeeds()
            .out();

    // The law that the example samples, summed along the cohort.
    double annuity = 0;
    double survival = 1;
    for (int years = 0; years <= 55; years++) {
      annuity += survival / Math.pow(1.03, years);
      survival *= Math.exp(-0.012 * Math.exp((0.1 - 0.015) * years));
    }
    Matcher value = Pattern.compile("at 3%: (\\S+)").matcher(out);
    assertThat(value.find()).as(out).isTrue();
    assertThat(Double.parseDouble(value.group(1))).isCloseTo(annuity, withinPercentage(1));
    assertThat(EXAMPLE.resolve("pom.xml")).content().contains("<version>" + VERSION + "</version>");
  }

  @ParameterizedTest
  @CsvSource({"models, Model", "pricing, Pricer"})
  void eachHasItsSources(String module, String type) throws IOException {
    try (ZipFile sources = new ZipFile(jar(module, "-sources").toFile())) {
      assertThat(sources.stream().map(ZipEntry::getName))
          .contains("dev/halley/" + module + "/" + type + ".java");
    }
  }
}
