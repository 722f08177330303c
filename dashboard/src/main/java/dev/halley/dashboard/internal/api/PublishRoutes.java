package dev.halley.dashboard.internal.api;

import dev.halley.dashboard.internal.http.Bodies;
import dev.halley.dashboard.internal.http.Problem;
import dev.halley.ingest.internal.Definitions;
import dev.halley.ingest.internal.InputException;
import dev.halley.ingest.internal.Inputs;
import dev.halley.ingest.internal.Upload;
import dev.halley.schemas.internal.BadRecordException;
import io.javalin.http.Context;
import io.javalin.http.HttpStatus;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** The routes that take releases, portfolios and curves. */
final class PublishRoutes {
  /** What a route takes. */
  enum Kind {
    UPLOADS,
    RELEASES,
    PORTFOLIOS,
    CURVES;

    String route() {
      return name().toLowerCase(Locale.ROOT);
    }

    /** A portfolio may bring its curve. */
    boolean takes(Inputs inputs) {
      return switch (this) {
        case UPLOADS -> true;
        case RELEASES -> inputs.definitions().isEmpty();
        case PORTFOLIOS ->
            inputs.deliveries().isEmpty() && !inputs.definitions().portfolios().isEmpty();
        case CURVES -> inputs.deliveries().isEmpty() && inputs.definitions().portfolios().isEmpty();
      };
    }
  }

  private static final Duration QUEUE_FOR = Duration.ofSeconds(20);

  private final Outlet outlet;
  private final Submissions submissions;

  /** Tables take many times their size in memory, so they are read one request at a time. */
  private final Semaphore turn = new Semaphore(1, true);

  /** Bounds the disk and the threads that bodies take while they arrive and wait. */
  private final Semaphore places = new Semaphore(16);

  PublishRoutes(Outlet outlet, Definitions.Defaults defaults, int maxBodyBytes) {
    this.outlet = outlet;
    submissions = new Submissions(defaults, maxBodyBytes);
  }

  void post(Context http, Kind kind) throws IOException, InterruptedException {
    Query query =
        new Query(
            http,
            Stream.concat(Stream.of("dryRun"), Submissions.PARAMETERS.stream())
                .toArray(String[]::new));
    boolean dryRun = query.flag("dryRun");
    if (!places.tryAcquire()) {
      throw busy();
    }
    try (Upload upload = new Upload()) {
      // The turn is taken only once the body is here, so that a slow sender holds up nobody.
      answer(http, kind, dryRun, submissions.receive(http, query, kind, upload));
    } catch (InputException | BadRecordException e) {
      throw Problem.unusable(Objects.toString(e.getMessage()));
    } finally {
      places.release();
    }
  }

  private static Problem busy() {
    return new Problem(HttpStatus.SERVICE_UNAVAILABLE, "other uploads are being read; try again");
  }

  private void answer(Context http, Kind kind, boolean dryRun, Submissions.Received body)
      throws IOException, InterruptedException {
    if (!turn.tryAcquire(QUEUE_FOR.toSeconds(), TimeUnit.SECONDS)) {
      throw busy();
    }
    try {
      List<String> notes = new ArrayList<>();
      Inputs inputs = body.read(notes::add);
      if (!kind.takes(inputs)) {
        throw Problem.unusable(
            "this route takes "
                + kind.route()
                + " alone, and the body holds something else; post it to /api/v1/uploads");
      }
      if (dryRun) {
        Bodies.reply(http, Manifest.preview(inputs, notes, outlet));
      } else {
        outlet.publish(inputs);
        Bodies.reply(http.status(HttpStatus.ACCEPTED), Manifest.published(inputs, notes));
      }
    } finally {
      turn.release();
    }
  }
}
