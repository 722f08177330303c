package dev.halley.calibrator.internal;

import dev.halley.avro.Release;
import dev.halley.avro.TrackEvent;
import dev.halley.avro.internal.TrackInput;
import dev.halley.models.Models;
import dev.halley.schemas.internal.Cluster;
import dev.halley.schemas.internal.Topics;
import dev.halley.schemas.internal.Wire;
import dev.halley.schemas.internal.convert.Releases;
import dev.halley.schemas.internal.service.Routes;
import dev.halley.schemas.internal.service.Service;
import dev.halley.schemas.internal.service.StreamsService;
import dev.halley.schemas.internal.service.StreamsSettings;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.List;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.kstream.KStream;
import org.apache.kafka.streams.kstream.Named;

/** The topology from releases to calibrations. */
public final class Calibrator {
  public static final String NAME = "calibrator";

  private Calibrator() {}

  public static Service service(Cluster cluster, Models models, StreamsSettings settings) {
    return new StreamsService(
        NAME,
        topology(cluster.wire(), cluster.prepare(), models, cluster.meters()),
        cluster,
        settings);
  }

  static Topology topology(Wire wire, int partitions, Models models, MeterRegistry meters) {
    CalibratorMetrics metrics = new CalibratorMetrics(meters);
    TimedJobs jobs = new TimedJobs(models, meters);
    StreamsBuilder builder = new StreamsBuilder();
    Routes routes = new Routes(builder, wire, partitions);

    KStream<String, Release> checked =
        routes
            .from(Topics.RELEASES)
            .peek((key, release) -> Releases.check(release), Named.as("check-releases"));
    KStream<String, Release> releases =
        routes.keyedBy(checked, Release::getPopulation, Release.class, "releases-by-population");
    // A plan that is already in the log applies before any release, however early that came.
    KStream<String, TrackEvent> settings = routes.firstFrom(Topics.TRACKS);

    KStream<String, SpecificRecord> changes =
        both(releases, settings, "history-inputs")
            .process(HistoryProcessor.supplier(wire, partitions, metrics), Named.as("history"));
    routes.to(changes, "history", List.of(Topics.RECEIPTS, Topics.OBSERVATIONS));

    KStream<String, TrackInput> inputs =
        routes.across(
            Routes.only(changes, TrackInput.class, "changed-cells"),
            TrackInput.class,
            "cells-by-track");
    KStream<String, SpecificRecord> results =
        both(inputs, routes.from(Topics.REFIT_RESULTS), "track-inputs")
            .process(TrackProcessor.supplier(wire, models, jobs, metrics), Named.as("track"));
    routes.to(
        results,
        "track",
        List.of(Topics.CALIBRATIONS, Topics.REFIT_REQUESTS, Topics.ALERTS, Topics.TRACK_STATUSES));

    return builder.build();
  }

  private static KStream<String, SpecificRecord> both(
      KStream<String, ? extends SpecificRecord> first,
      KStream<String, ? extends SpecificRecord> second,
      String name) {
    KStream<String, SpecificRecord> left =
        first.mapValues(value -> value, Named.as(name + "-left"));
    KStream<String, SpecificRecord> right =
        second.mapValues(value -> value, Named.as(name + "-right"));
    return left.merge(right, Named.as(name));
  }
}
