package dev.halley.ingest.internal;

import dev.halley.avro.Release;
import dev.halley.models.Range;
import dev.halley.schemas.internal.Cluster;
import dev.halley.schemas.internal.Publisher;
import dev.halley.schemas.internal.Topics;
import dev.halley.schemas.internal.Wire;
import dev.halley.schemas.internal.convert.Releases;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.apache.kafka.clients.producer.ProducerRecord;

/** Releases that are published in one transaction: all the populations of one file or pair. */
public record Delivery(List<Release> releases) {
  public Delivery {
    releases = List.copyOf(releases);
  }

  public void publish(Cluster cluster, Publisher publisher) {
    publisher.publish(records(cluster.wire()));
  }

  public List<ProducerRecord<String, byte[]>> records(Wire wire) {
    return releases.stream()
        .map(release -> wire.record(Topics.RELEASES, release.getPopulation(), release))
        .toList();
  }

  /** From the first to the last year of any of the releases. */
  public Range years() {
    return releases.stream()
        .flatMap(release -> release.getYears().stream())
        .map(year -> new Range(year.getYear(), year.getYear()))
        .reduce(Range::span)
        .orElseThrow();
  }

  /** Those of the releases that are wanted; empty if none is. */
  public Optional<Delivery> only(Predicate<Release> wanted) {
    List<Release> kept = releases.stream().filter(wanted).toList();
    return kept.isEmpty() ? Optional.empty() : Optional.of(new Delivery(kept));
  }

  /** The cells of these years, as releases with ids of their own; empty if there are none. */
  public Optional<Delivery> during(Range years) {
    return new Delivery(releases.stream().map(release -> during(release, years)).toList())
        .only(release -> !release.getYears().isEmpty());
  }

  private static Release during(Release release, Range years) {
    // The builder's copy constructor would copy every cell, once for each year of a replay.
    Release part = new Release();
    Release.getClassSchema()
        .getFields()
        .forEach(field -> part.put(field.pos(), release.get(field.pos())));
    part.setYears(
        release.getYears().stream().filter(year -> years.contains(year.getYear())).toList());
    return Releases.identified(Release.newBuilder(part));
  }
}
