package dev.halley.app;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The packaged application, run as a user runs it. */
@Timeout(300)
class PackagedIT {
  @TempDir Path folder;

  private Launched halley(String... args) {
    return Launched.halley(folder, args);
  }

  @Test
  void theDemoReplaysSyntheticHistoryAndItsFolderServesALaterUp() throws IOException {
    List<String> lines =
        halley("demo", "--exit", "--replay-from", "2008").succeeds().out().lines().toList();

    assertThat(lines.get(0)).startsWith("SYNTHETIC");
    assertThat(lines)
        .filteredOn(line -> line.matches("(\\d{4}-)?2\\d{3} +afns@synthetic.male .*"))
        .hasSize(1 + 16 + 1)
        .anyMatch(line -> line.contains("refit: first fit"))
        .anyMatch(line -> line.contains("rewind to 2002"))
        .anyMatch(line -> line.contains("filter step"));
    assertThat(lines)
        .anyMatch(line -> line.matches("2023 +\\S+@synthetic.male .*( +-?\\d+\\.\\d\\d){4}"));

    try (Launched up = halley("up")) {
      up.awaitErr("Running:");
      assertThat(halley("up").exits(1).err()).contains("another Halley is running");

      JsonNode status = new ObjectMapper().readTree(halley("status", "--json").succeeds().out());
      assertThat(status.path("tracks"))
          .isNotEmpty()
          .allMatch(
              track ->
                  track.at("/years/last").asInt() == 2023 && track.path("synthetic").asBoolean());
      assertThat(status.at("/portfolios/0/phase").asText()).isEqualTo("VALUED");

      assertThat(halley("refit", "afns@synthetic.male", "--wait").succeeds().out())
          .contains("refit: asked for by an operator");
      assertThat(halley("refit", "afns@synthetic.mal").exits(2).err())
          .contains("did you mean 'afns@synthetic.male'");

      Path table = folder.resolve("Mx_1x1.txt");
      String good =
          """
          Iceland, Death rates (period 1x1), \tLast modified: 01 Jan 2020

           Year Age Female Male Total
           2000 60 0.01 0.02 0.015
          """;
      Files.writeString(table, good + " 2000 61 0.01 -0.02 0.015\n", StandardCharsets.UTF_8);
      assertThat(halley("ingest", table.toString()).exits(2).err()).contains("Mx_1x1.txt, line 5");
      assertThat(halley("status").succeeds().out()).doesNotContain("ISL");
      Files.writeString(table, good, StandardCharsets.UTF_8);
      assertThat(halley("ingest", table.toString(), "--wait").succeeds().out())
          .contains("receipt for ISL.male 2000: 1 cells added", "ISL.male waits:");

      up.terminate();
      up.succeeds();
    }
  }
}
