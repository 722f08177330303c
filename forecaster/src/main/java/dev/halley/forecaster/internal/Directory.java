package dev.halley.forecaster.internal;

import dev.halley.avro.Calibration;
import dev.halley.avro.CurveDefinition;
import dev.halley.avro.DefinitionVersion;
import dev.halley.avro.internal.Delivery;
import dev.halley.avro.internal.Subscription;
import dev.halley.avro.internal.VersionedCurve;
import dev.halley.pricing.PricingException;
import dev.halley.schemas.internal.BadRecordException;
import dev.halley.schemas.internal.Hashes;
import dev.halley.schemas.internal.Keys;
import dev.halley.schemas.internal.Wire;
import dev.halley.schemas.internal.convert.Portfolios;
import dev.halley.schemas.internal.service.Shelf;
import java.util.List;
import java.util.Optional;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/** Keeps the latest of each calibration and curve, and sends it to the portfolios that need it. */
final class Directory {
  private final Shelf<Calibration> calibrations;
  private final Shelf<VersionedCurve> curves;
  private final Shelf<Subscription> trackSubscribers;
  private final Shelf<Subscription> curveSubscribers;

  Directory(KeyValueStore<String, byte[]> store, Wire wire) {
    calibrations = new Shelf<>(store, "calibration", wire.privateCodec(Calibration.class));
    curves = new Shelf<>(store, "curve", wire.privateCodec(VersionedCurve.class));
    trackSubscribers =
        new Shelf<>(store, "track-subscriber", wire.privateCodec(Subscription.class));
    curveSubscribers =
        new Shelf<>(store, "curve-subscriber", wire.privateCodec(Subscription.class));
  }

  List<KeyValue<String, SpecificRecord>> post(Calibration calibration) {
    calibrations.put(calibration, calibration.getTrack());
    return deliver(trackSubscribers.list(calibration.getTrack()), calibration, null);
  }

  /** A curve that is not valid goes to the dead letters, and the one before it stays. */
  List<KeyValue<String, SpecificRecord>> post(CurveDefinition definition) {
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
      return List.of();
    }
    long version = before.map(DefinitionVersion::getVersion).orElse(0L) + 1;
    VersionedCurve curve =
        new VersionedCurve(new DefinitionVersion(name, version, hash), definition);
    curves.put(curve, name);
    return deliver(curveSubscribers.list(name), null, curve);
  }

  List<KeyValue<String, SpecificRecord>> subscribe(Subscription subscription) {
    String subject = subscription.getSubject();
    Shelf<Subscription> subscribers = subscription.getCurve() ? curveSubscribers : trackSubscribers;
    if (!subscription.getActive()) {
      subscribers.delete(subject, subscription.getPortfolio());
      return List.of();
    }
    subscribers.put(subscription, subject, subscription.getPortfolio());
    List<Subscription> newcomer = List.of(subscription);
    return subscription.getCurve()
        ? curves.get(subject).map(curve -> deliver(newcomer, null, curve)).orElse(List.of())
        : calibrations
            .get(subject)
            .map(latest -> deliver(newcomer, latest, null))
            .orElse(List.of());
  }

  private static List<KeyValue<String, SpecificRecord>> deliver(
      List<Subscription> subscribers,
      @Nullable Calibration calibration,
      @Nullable VersionedCurve curve) {
    return subscribers.stream()
        .map(Subscription::getPortfolio)
        .map(
            portfolio ->
                KeyValue.<String, SpecificRecord>pair(
                    portfolio, new Delivery(portfolio, calibration, curve)))
        .toList();
  }
}
