package dev.halley.dashboard.internal.api;

import dev.halley.ingest.internal.Definitions;
import dev.halley.ingest.internal.Delivery;
import dev.halley.ingest.internal.Inputs;
import dev.halley.ingest.internal.ReleasesInForce;
import java.util.List;

/** The way from the API into the pipeline. Each call may raise a {@link ClusterException}. */
public interface Outlet {
  void publish(Inputs inputs);

  /** Returns the command's id. */
  String refit(String track);

  /** What a preview compares releases with. */
  ReleasesInForce inForce(List<Delivery> deliveries);

  /** Those of the definitions that differ from the ones in force. */
  Definitions changed(Definitions definitions);
}
