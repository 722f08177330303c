package dev.halley.dashboard.internal;

import dev.halley.avro.TrackAction;
import dev.halley.dashboard.internal.api.Outlet;
import dev.halley.ingest.internal.Catalogue;
import dev.halley.ingest.internal.Definitions;
import dev.halley.ingest.internal.Delivery;
import dev.halley.ingest.internal.Inputs;
import dev.halley.ingest.internal.ReleasesInForce;
import dev.halley.schemas.internal.Cluster;
import dev.halley.schemas.internal.Publisher;
import dev.halley.schemas.internal.Wire;
import dev.halley.schemas.internal.convert.Commands;
import java.util.ArrayList;
import java.util.List;
import org.apache.kafka.clients.producer.ProducerRecord;

/** Each call has a publisher of its own, so that one which failed spoils no later one. */
final class KafkaOutlet implements Outlet {
  private final Cluster cluster;

  KafkaOutlet(Cluster cluster) {
    this.cluster = cluster;
  }

  /** In one transaction, so that an error means that nothing was published. */
  @Override
  public void publish(Inputs inputs) {
    Wire wire = cluster.wire();
    List<ProducerRecord<String, byte[]>> records =
        new ArrayList<>(inputs.definitions().records(wire));
    inputs.deliveries().forEach(delivery -> records.addAll(delivery.records(wire)));
    try (Publisher publisher = new Publisher(cluster)) {
      publisher.publish(records);
    }
  }

  @Override
  public String refit(String track) {
    try (Publisher publisher = new Publisher(cluster)) {
      return Commands.send(publisher, track, TrackAction.REFIT);
    }
  }

  @Override
  public ReleasesInForce inForce(List<Delivery> deliveries) {
    return deliveries.isEmpty() ? new ReleasesInForce() : ReleasesInForce.read(cluster, deliveries);
  }

  @Override
  public Definitions changed(Definitions definitions) {
    return definitions.isEmpty()
        ? definitions
        : Catalogue.read(cluster).unseen(new Inputs(List.of(), definitions)).definitions();
  }
}
