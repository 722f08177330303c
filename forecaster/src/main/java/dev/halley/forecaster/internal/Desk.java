package dev.halley.forecaster.internal;

import dev.halley.avro.Calibration;
import dev.halley.avro.DefinitionVersion;
import dev.halley.avro.PortfolioDefinition;
import dev.halley.avro.PortfolioStatus;
import dev.halley.avro.ValuationCause;
import dev.halley.avro.internal.Delivery;
import dev.halley.avro.internal.Subscription;
import dev.halley.avro.internal.VersionedCurve;
import dev.halley.schemas.internal.Keys;
import dev.halley.schemas.internal.Wire;
import dev.halley.schemas.internal.convert.Portfolios;
import dev.halley.schemas.internal.service.Shelf;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.state.KeyValueStore;

/** Keeps each portfolio with its latest inputs, and values it whenever one of them changes. */
final class Desk {
  private final Forecasts forecasts;
  private final Shelf<PortfolioDefinition> definitions;
  private final Shelf<PortfolioStatus> statuses;
  private final Shelf<Calibration> calibrations;
  private final Shelf<VersionedCurve> curves;

  Desk(KeyValueStore<String, byte[]> store, Wire wire, Forecasts forecasts) {
    this.forecasts = forecasts;
    definitions = new Shelf<>(store, "definition", wire.privateCodec(PortfolioDefinition.class));
    statuses = new Shelf<>(store, "status", wire.privateCodec(PortfolioStatus.class));
    calibrations = new Shelf<>(store, "calibration", wire.privateCodec(Calibration.class));
    curves = new Shelf<>(store, "curve", wire.privateCodec(VersionedCurve.class));
  }

  /** Adds, replaces or removes a portfolio. The same content again changes nothing. */
  List<KeyValue<String, SpecificRecord>> file(PortfolioDefinition definition) {
    String name = definition.getName();
    Keys.check("portfolio's name", name);
    String hash = Portfolios.hash(definition);
    Optional<PortfolioStatus> before = statuses.get(name);
    if (before.isPresent() && before.get().getPortfolio().getHash().equals(hash)) {
      return List.of();
    }
    long version = before.map(status -> status.getPortfolio().getVersion()).orElse(0L) + 1;
    Appraisal appraisal =
        new Appraisal(
            new DefinitionVersion(name, version, hash),
            definition,
            before.map(PortfolioStatus::getSequence).orElse(0L));
    List<KeyValue<String, SpecificRecord>> results = resubscribe(name, before, appraisal.needs());
    definitions.put(definition, name);
    results.addAll(appraise(name, appraisal, ValuationCause.PORTFOLIO));
    return results;
  }

  /**
   * Ignores an input that the portfolio no longer needs, or that is no newer than the one it has.
   */
  List<KeyValue<String, SpecificRecord>> receive(Delivery delivery) {
    String name = delivery.getPortfolio();
    PortfolioStatus status = statuses.get(name).orElseThrow();
    Calibration calibration = delivery.getCalibration();
    if (calibration != null) {
      if (calibration.getSequence()
          <= status.getTracks().getOrDefault(calibration.getTrack(), Long.MAX_VALUE)) {
        return List.of();
      }
      calibrations.put(calibration, name, calibration.getTrack());
    } else {
      DefinitionVersion curve = delivery.getCurve().getVersion();
      long held = status.getCurve() == null ? 0 : status.getCurve().getVersion();
      if (!curve.getName().equals(status.getCurveName()) || curve.getVersion() <= held) {
        return List.of();
      }
      curves.put(delivery.getCurve(), name);
    }
    return appraise(
        name,
        new Appraisal(
            status.getPortfolio(), definitions.get(name).orElseThrow(), status.getSequence()),
        calibration != null ? ValuationCause.CALIBRATION : ValuationCause.CURVE);
  }

  private List<KeyValue<String, SpecificRecord>> appraise(
      String name, Appraisal appraisal, ValuationCause cause) {
    Appraisal.Outcome outcome =
        appraisal.on(curves.get(name), calibrations.list(name), forecasts, cause);
    statuses.put(outcome.status(), name);
    // The status goes last, so that it announces nothing that has not been written.
    return Stream.concat(outcome.result().stream(), Stream.of(outcome.status()))
        .map(record -> KeyValue.pair(name, record))
        .toList();
  }

  /** Drops the inputs that are no longer needed, and asks for the new ones. */
  private List<KeyValue<String, SpecificRecord>> resubscribe(
      String name, Optional<PortfolioStatus> before, Needs needs) {
    List<Subscription> changes = new ArrayList<>();
    Set<String> held =
        new TreeSet<>(before.map(PortfolioStatus::getTracks).orElse(Map.of()).keySet());
    for (String track : held) {
      if (!needs.firstUsers().containsKey(track)) {
        calibrations.delete(name, track);
        changes.add(new Subscription(name, track, false, false));
      }
    }
    for (String track : needs.firstUsers().keySet()) {
      if (!held.contains(track)) {
        changes.add(new Subscription(name, track, false, true));
      }
    }
    Optional<String> heldCurve = before.map(PortfolioStatus::getCurveName);
    Optional<String> neededCurve = Optional.ofNullable(needs.curve());
    if (!heldCurve.equals(neededCurve)) {
      curves.delete(name);
      heldCurve.ifPresent(curve -> changes.add(new Subscription(name, curve, true, false)));
      neededCurve.ifPresent(curve -> changes.add(new Subscription(name, curve, true, true)));
    }
    List<KeyValue<String, SpecificRecord>> records = new ArrayList<>();
    changes.forEach(change -> records.add(KeyValue.pair(change.getSubject(), change)));
    return records;
  }
}
