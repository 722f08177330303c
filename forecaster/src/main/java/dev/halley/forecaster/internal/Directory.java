package dev.halley.forecaster.internal;

import dev.halley.avro.Calibration;
import dev.halley.avro.CurveDefinition;
import dev.halley.avro.DefinitionVersion;
import dev.halley.avro.TrackStatus;
import dev.halley.avro.internal.Lapse;
import dev.halley.avro.internal.Mailing;
import dev.halley.avro.internal.OutboxCursor;
import dev.halley.avro.internal.Subscription;
import dev.halley.avro.internal.VersionedCurve;
import dev.halley.pricing.PricingException;
import dev.halley.schemas.internal.BadRecordException;
import dev.halley.schemas.internal.Hashes;
import dev.halley.schemas.internal.Keys;
import dev.halley.schemas.internal.Wire;
import dev.halley.schemas.internal.convert.Portfolios;
import dev.halley.schemas.internal.service.Shelf;
import dev.halley.schemas.internal.service.Stage;
import java.util.List;
import java.util.Optional;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.ProcessorSupplier;
import org.apache.kafka.streams.processor.api.Record;
import org.jspecify.annotations.Nullable;

/** Keeps the latest of each calibration and curve, and sends it to the portfolios that need it. */
final class Directory extends Stage {
  private final Shelf<Calibration> calibrations = shelf("calibration", Calibration.class);
  private final Shelf<Lapse> lapses = shelf("lapse", Lapse.class);
  private final Shelf<VersionedCurve> curves = shelf("curve", VersionedCurve.class);
  private final Shelf<Subscription> trackSubscribers =
      shelf("track-subscriber", Subscription.class);
  private final Shelf<Subscription> curveSubscribers =
      shelf("curve-subscriber", Subscription.class);

  private final Outbox outbox =
      new Outbox(
          shelf("mailing", Mailing.class),
          shelf("outbox", OutboxCursor.class),
          delivery -> emit(delivery.getPortfolio(), delivery));

  private Directory(Setup setup) {
    super(setup);
  }

  static ProcessorSupplier<String, SpecificRecord, String, SpecificRecord> supplier(Wire wire) {
    return supplier("directory", wire, Directory::new);
  }

  @Override
  public void init(ProcessorContext<String, SpecificRecord> context) {
    watchOutbox();
  }

  @Override
  protected boolean doChores() {
    outbox.sendBatch();
    return !outbox.isEmpty();
  }

  @Override
  public void process(Record<String, SpecificRecord> record) {
    if (record.value() instanceof Calibration calibration) {
      post(calibration);
    } else if (record.value() instanceof TrackStatus status) {
      noteLapse(status);
    } else if (record.value() instanceof CurveDefinition curve) {
      post(curve);
    } else if (record.value() instanceof Subscription subscription) {
      subscribe(subscription);
    }
  }

  private void post(Calibration calibration) {
    calibrations.put(calibration, calibration.getTrack());
    deliver(trackSubscribers.list(calibration.getTrack()), calibration, null, false);
    tellIfLapsed(calibration);
  }

  /**
   * A status may come before or after the calibration that it follows; the results are the same.
   */
  private void noteLapse(TrackStatus status) {
    String track = status.getTrack();
    if (status.getYears() == null && status.getSequence() > lapsedAt(track)) {
      lapses.put(new Lapse(status.getSequence()), track);
      calibrations.get(track).ifPresent(this::tellIfLapsed);
    }
  }

  private void tellIfLapsed(Calibration latest) {
    if (hasLapsed(latest)) {
      deliver(trackSubscribers.list(latest.getTrack()), latest, null, true);
    }
  }

  private boolean hasLapsed(Calibration calibration) {
    return calibration.getSequence() == lapsedAt(calibration.getTrack());
  }

  private long lapsedAt(String track) {
    return lapses.get(track).map(Lapse::getSequence).orElse(0L);
  }

  /** A curve that is not valid goes to the dead letters, and the one before it stays. */
  private void post(CurveDefinition definition) {
    String name = definition.getName();
    Keys.check("curve's name", name);
    if (!definition.getRemoved()) {
      try {
        Portfolios.curve(definition);
      } catch (PricingException e) {
        throw new BadRecordException("curve '" + name + "': " + e.getMessage(), e);
      }
    }
    String hash = Hashes.sha256(definition);
    Optional<DefinitionVersion> before = curves.get(name).map(VersionedCurve::getVersion);
    if (before.isPresent() && before.get().getHash().equals(hash)) {
      return;
    }
    long version = before.map(DefinitionVersion::getVersion).orElse(0L) + 1;
    VersionedCurve curve =
        new VersionedCurve(new DefinitionVersion(name, version, hash), definition);
    curves.put(curve, name);
    deliver(curveSubscribers.list(name), null, curve, false);
  }

  private void subscribe(Subscription subscription) {
    String subject = subscription.getSubject();
    Shelf<Subscription> subscribers = subscription.getCurve() ? curveSubscribers : trackSubscribers;
    if (!subscription.getActive()) {
      subscribers.delete(subject, subscription.getPortfolio());
      return;
    }
    subscribers.put(subscription, subject, subscription.getPortfolio());
    List<Subscription> newcomer = List.of(subscription);
    if (subscription.getCurve()) {
      curves.get(subject).ifPresent(curve -> deliver(newcomer, null, curve, false));
    } else {
      calibrations
          .get(subject)
          .ifPresent(latest -> deliver(newcomer, latest, null, hasLapsed(latest)));
    }
  }

  private void deliver(
      List<Subscription> subscribers,
      @Nullable Calibration calibration,
      @Nullable VersionedCurve curve,
      boolean lapsed) {
    outbox.post(
        new Mailing(
            subscribers.stream().map(Subscription::getPortfolio).toList(),
            calibration,
            curve,
            lapsed));
    watchOutbox();
  }

  private void watchOutbox() {
    if (!outbox.isEmpty()) {
      startChores();
    }
  }
}
