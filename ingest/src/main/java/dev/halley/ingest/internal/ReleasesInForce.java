package dev.halley.ingest.internal;

import dev.halley.avro.Release;
import dev.halley.avro.YearCells;
import dev.halley.models.Cell;
import dev.halley.schemas.internal.BadRecordException;
import dev.halley.schemas.internal.Cluster;
import dev.halley.schemas.internal.TopicReader;
import dev.halley.schemas.internal.Topics;
import dev.halley.schemas.internal.convert.Grids;
import dev.halley.schemas.internal.convert.Releases;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The releases in force for some populations, and what one more would do to their cells. */
public final class ReleasesInForce {
  /**
   * Counts of cells, as a receipt would give them.
   *
   * @param outranked those that differ, but belong to a release of higher rank
   * @param years those in which a cell changes
   */
  public record Effect(int added, int revised, int removed, int outranked, List<Integer> years) {}

  private record Place(int year, int age) {}

  /** By population, then by id in order of arrival. */
  private final Map<String, Map<String, Release>> releases = new HashMap<>();

  /** What the pipeline holds of the populations in these deliveries. */
  public static ReleasesInForce read(Cluster cluster, List<Delivery> deliveries) {
    Set<String> populations =
        deliveries.stream()
            .flatMap(delivery -> delivery.releases().stream())
            .map(Release::getPopulation)
            .collect(Collectors.toSet());
    ReleasesInForce inForce = new ReleasesInForce();
    try (TopicReader reader = TopicReader.fromStart(cluster, List.of(Topics.RELEASES))) {
      reader.catchUp(
          event -> {
            if (event.value() instanceof Release release
                && populations.contains(release.getPopulation())
                && isUsable(release)) {
              inForce.add(release);
            }
          });
    }
    return inForce;
  }

  /** The calibrator sends the others to the dead letters. */
  private static boolean isUsable(Release release) {
    try {
      Releases.check(release);
      return true;
    } catch (BadRecordException e) {
      return false;
    }
  }

  private void add(Release release) {
    Map<String, Release> held = of(release.getPopulation());
    held.remove(release.getId());
    if (!release.getWithdrawn()) {
      held.put(release.getId(), release);
    }
  }

  /** Takes a release or a withdrawal, and says what changed. */
  public Effect apply(Release release) {
    Map<Place, Cell> before = merged(release.getPopulation());
    add(release);
    Map<Place, Cell> after = merged(release.getPopulation());
    List<Place> added =
        after.keySet().stream().filter(place -> !before.containsKey(place)).toList();
    List<Place> removed =
        before.keySet().stream().filter(place -> !after.containsKey(place)).toList();
    List<Place> revised = differing(before, after);
    return new Effect(
        added.size(),
        revised.size(),
        removed.size(),
        differing(cells(release), after).size(),
        Stream.of(added, revised, removed)
            .flatMap(List::stream)
            .map(Place::year)
            .distinct()
            .sorted()
            .toList());
  }

  private Map<String, Release> of(String population) {
    return releases.computeIfAbsent(population, unused -> new LinkedHashMap<>());
  }

  private Map<Place, Cell> merged(String population) {
    Map<Place, Cell> merged = new HashMap<>();
    of(population).values().stream()
        .sorted(Releases.RANK)
        .forEachOrdered(release -> merged.putAll(cells(release)));
    return merged;
  }

  private static List<Place> differing(Map<Place, Cell> one, Map<Place, Cell> other) {
    return one.entrySet().stream()
        .filter(
            entry -> !entry.getValue().equals(other.getOrDefault(entry.getKey(), entry.getValue())))
        .map(Map.Entry::getKey)
        .toList();
  }

  private static Map<Place, Cell> cells(Release release) {
    Map<Place, Cell> cells = new HashMap<>();
    for (YearCells year : Releases.observedYears(release)) {
      for (int age = year.getFirstAge(); age < Grids.endAge(year); age++) {
        Cell cell = Grids.cell(year, age);
        if (!cell.isMissing()) {
          cells.put(new Place(year.getYear(), age), cell);
        }
      }
    }
    return cells;
  }
}
