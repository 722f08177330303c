package dev.halley.ingest.internal;

import dev.halley.avro.CurveDefinition;
import dev.halley.avro.PortfolioDefinition;
import dev.halley.ingest.internal.definition.DefinitionFile;
import dev.halley.ingest.internal.definition.YamlValue;
import dev.halley.schemas.internal.AvroBodies;
import dev.halley.schemas.internal.Cluster;
import dev.halley.schemas.internal.Publisher;
import dev.halley.schemas.internal.Topics;
import dev.halley.schemas.internal.Wire;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.ProducerRecord;

/** Portfolios and curves that are published in one transaction. */
public record Definitions(List<PortfolioDefinition> portfolios, List<CurveDefinition> curves) {
  public Definitions {
    portfolios = List.copyOf(portfolios);
    curves = List.copyOf(curves);
  }

  /**
   * What a portfolio gets if it does not say.
   *
   * @param models those that it may name
   * @param curve empty if it must say
   */
  public record Defaults(List<String> models, String model, String curve) {}

  /**
   * Reads one YAML file.
   *
   * @throws InputException naming the file, the line and the position
   */
  public static Definitions read(Path file, Defaults defaults, Consumer<String> notes) {
    if (!Files.isRegularFile(file)) {
      throw new InputException(file, Files.exists(file) ? "not a regular file" : "no such file");
    }
    Builder builder = new Builder(defaults, false, notes);
    new DefinitionFile(file, builder).read();
    return builder.build();
  }

  /** The curves of a file in any format. One that is not named as a table is taken for YAML. */
  public static List<CurveDefinition> readCurves(
      Path file, Defaults defaults, Hints hints, Consumer<String> notes) {
    return file.toString().matches("(?is).*[.](csv|tsv|txt|xlsx?|zip|gz)")
            || Files.isDirectory(file)
        ? Inputs.readGrids(List.of(file), hints, notes).definitions().curves()
        : read(file, defaults, notes).curves();
  }

  /** These, and the removal of those named. */
  public Definitions removing(Collection<String> portfolioNames, Collection<String> curveNames) {
    AvroBodies.trustGeneratedClasses();
    return new Definitions(
        Stream.concat(
                portfolios.stream(),
                portfolioNames.stream()
                    .map(
                        name ->
                            PortfolioDefinition.newBuilder()
                                .setName(name)
                                .setRemoved(true)
                                .build()))
            .toList(),
        Stream.concat(
                curves.stream(),
                curveNames.stream()
                    .map(
                        name ->
                            CurveDefinition.newBuilder().setName(name).setRemoved(true).build()))
            .toList());
  }

  public boolean isEmpty() {
    return portfolios.isEmpty() && curves.isEmpty();
  }

  public void publish(Cluster cluster, Publisher publisher) {
    publisher.publish(records(cluster.wire()));
  }

  public List<ProducerRecord<String, byte[]>> records(Wire wire) {
    return Stream.concat(
            curves.stream().map(curve -> wire.record(Topics.CURVES, curve.getName(), curve)),
            portfolios.stream()
                .map(portfolio -> wire.record(Topics.PORTFOLIOS, portfolio.getName(), portfolio)))
        .toList();
  }

  /** Gathers the definitions of several files. One name may not have two contents. */
  public static final class Builder {
    /** Many portfolios can name one long file of model points, so their text is no measure. */
    private static final int MAX_RECEIVED_BYTES = 8 << 20;

    public final Defaults defaults;
    public final Consumer<String> notes;

    /** Whether a portfolio may name only the files beside it. */
    public final boolean confined;

    private final Map<String, PortfolioDefinition> portfolios = new TreeMap<>();
    private final Map<String, CurveDefinition> curves = new TreeMap<>();
    private final Map<String, Path> origins = new HashMap<>();
    private final Set<Path> used = new HashSet<>();
    private long bytes;

    Builder(Defaults defaults, boolean confined, Consumer<String> notes) {
      this.confined = confined;
      this.defaults = defaults;
      this.notes = notes;
    }

    public void add(PortfolioDefinition portfolio, YamlValue place) {
      bytes += AvroBodies.size(portfolio);
      if (confined && bytes > MAX_RECEIVED_BYTES) {
        throw place.fault(
            "the portfolios take more than the limit of "
                + (MAX_RECEIVED_BYTES >> 20)
                + " MB for one upload; send fewer at once");
      }
      add("portfolio", portfolios, portfolio.getName(), portfolio, place);
    }

    public void add(CurveDefinition curve, YamlValue place) {
      add("curve", curves, curve.getName(), curve, place);
    }

    private <T> void add(
        String kind, Map<String, T> all, String name, T definition, YamlValue place) {
      T before = all.putIfAbsent(name, definition);
      Path origin = origins.putIfAbsent(kind + "/" + name, place.file());
      if (before != null && !before.equals(definition)) {
        throw place.fault(
            origin + " has a different " + kind + " named '" + name + "'; rename one");
      }
    }

    public void used(Path file) {
      used.add(file.toAbsolutePath().normalize());
    }

    boolean hasUsed(Path file) {
      return used.contains(file.toAbsolutePath().normalize());
    }

    Definitions build() {
      return new Definitions(List.copyOf(portfolios.values()), List.copyOf(curves.values()));
    }
  }
}
