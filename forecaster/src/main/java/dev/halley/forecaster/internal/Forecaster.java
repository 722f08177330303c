package dev.halley.forecaster.internal;

import dev.halley.avro.Calibration;
import dev.halley.avro.CurveDefinition;
import dev.halley.avro.PortfolioDefinition;
import dev.halley.avro.internal.Delivery;
import dev.halley.avro.internal.Subscription;
import dev.halley.models.Models;
import dev.halley.schemas.internal.Cluster;
import dev.halley.schemas.internal.Topic;
import dev.halley.schemas.internal.Topics;
import dev.halley.schemas.internal.Wire;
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

/**
 * Turns calibrations into surfaces, and calibrations, portfolios and curves into valuations.
 *
 * <pre>
 * calibrations -+-> surfaces
 *               v
 * curves -> directory -> deliveries -> desk -> valuations, portfolio-statuses
 *               ^                      |  ^
 *               +---- subscriptions ---+  portfolios
 * </pre>
 *
 * A new calibration or curve crosses one repartition, as one record for each portfolio. So does the
 * news, from the track-statuses, that a track has lost its fit.
 */
public final class Forecaster {
  public static final String NAME = "forecaster";

  private static final List<Topic<?>> RESULTS =
      List.of(Topics.VALUATIONS, Topics.PORTFOLIO_STATUSES, Topics.ALERTS);

  private Forecaster() {}

  public static Service service(Cluster cluster, Models models, StreamsSettings settings) {
    return new StreamsService(
        NAME,
        topology(cluster.wire(), cluster.prepare(), models, cluster.meters()),
        cluster,
        settings);
  }

  static Topology topology(Wire wire, int partitions, Models models, MeterRegistry meters) {
    ForecasterMetrics metrics = ForecasterMetrics.in(meters);
    StreamsBuilder builder = new StreamsBuilder();
    Routes routes = new Routes(builder, wire, partitions);
    Forecasts forecasts = new Forecasts(models);

    KStream<String, Calibration> calibrations = routes.from(Topics.CALIBRATIONS);
    KStream<String, CurveDefinition> curves =
        routes.keyedBy(
            routes.from(Topics.CURVES),
            CurveDefinition::getName,
            CurveDefinition.class,
            "curves-by-name");
    KStream<String, PortfolioDefinition> portfolios =
        routes.keyedBy(
            routes.from(Topics.PORTFOLIOS),
            PortfolioDefinition::getName,
            PortfolioDefinition.class,
            "portfolios-by-name");

    var desk = Desk.supplier(wire, forecasts, metrics.valuations());
    var directory = Directory.supplier(wire);

    KStream<String, SpecificRecord> filed =
        portfolios.process(desk, Named.as("desk-takes-portfolios"));
    KStream<String, Subscription> subscriptions =
        routes.across(
            Routes.only(filed, Subscription.class, "new-subscriptions"),
            Subscription.class,
            "subscriptions");
    KStream<String, SpecificRecord> fannedOut =
        calibrations
            .process(directory, Named.as("directory-takes-calibrations"))
            .merge(
                curves.process(directory, Named.as("directory-takes-curves")), Named.as("posted"))
            .merge(
                subscriptions.process(directory, Named.as("directory-takes-subscriptions")),
                Named.as("subscribed"))
            .merge(
                routes
                    .from(Topics.TRACK_STATUSES)
                    .process(directory, Named.as("directory-takes-statuses")),
                Named.as("fanned-out"));
    KStream<String, Delivery> deliveries =
        routes.across(
            Routes.only(fannedOut, Delivery.class, "new-deliveries"), Delivery.class, "deliveries");
    routes.to(
        filed.merge(
            deliveries.process(desk, Named.as("desk-takes-deliveries")), Named.as("valued")),
        "desk",
        RESULTS);

    routes.to(
        calibrations.flatMap(
            (track, calibration) ->
                metrics.surfaces().record(() -> forecasts.surfaces(calibration)),
            Named.as("project")),
        "project",
        List.of(Topics.SURFACES, Topics.ALERTS));
    return builder.build();
  }
}
