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
import dev.halley.schemas.internal.service.Stage;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.streams.processor.api.ProcessorSupplier;
import org.apache.kafka.streams.processor.api.Record;

/**
 * Keeps each portfolio with its latest inputs, and values it whenever one of them changes.
 *
 * <p>It values first and writes afterwards. The first write opens a transaction, which would time
 * out during a long valuation, and again at every retry.
 */
final class Desk extends Stage {
  private final Forecasts forecasts;
  private final Shelf<PortfolioDefinition> definitions =
      shelf("definition", PortfolioDefinition.class);
  private final Shelf<PortfolioStatus> statuses = shelf("status", PortfolioStatus.class);
  private final Shelf<Calibration> calibrations = shelf("calibration", Calibration.class);
  private final Shelf<VersionedCurve> curves = shelf("curve", VersionedCurve.class);

  private Desk(Setup setup, Forecasts forecasts) {
    super(setup);
    this.forecasts = forecasts;
  }

  static ProcessorSupplier<String, SpecificRecord, String, SpecificRecord> supplier(
      Wire wire, Forecasts forecasts) {
    return supplier("desk", wire, setup -> new Desk(setup, forecasts));
  }

  @Override
  public void process(Record<String, SpecificRecord> record) {
    if (record.value() instanceof PortfolioDefinition definition) {
      file(definition);
    } else if (record.value() instanceof Delivery delivery) {
      PortfolioStatus status = statuses.get(delivery.getPortfolio()).orElseThrow();
      if (delivery.getCalibration() != null) {
        receive(status, delivery.getCalibration());
      } else {
        receive(status, delivery.getCurve());
      }
    }
  }

  /** Adds, replaces or removes a portfolio. The same content again changes nothing. */
  private void file(PortfolioDefinition definition) {
    String name = definition.getName();
    Keys.check("portfolio's name", name);
    String hash = Portfolios.hash(definition);
    Optional<PortfolioStatus> before = statuses.get(name);
    if (before.isPresent() && before.get().getPortfolio().getHash().equals(hash)) {
      return;
    }
    long version = before.map(status -> status.getPortfolio().getVersion()).orElse(0L) + 1;
    Appraisal appraisal =
        new Appraisal(
            new DefinitionVersion(name, version, hash),
            definition,
            before.map(PortfolioStatus::getSequence).orElse(0L));
    Needs needs = appraisal.needs();
    Appraisal.Outcome outcome =
        appraisal.on(
            curves.get(name).filter(curve -> curve.getVersion().getName().equals(needs.curve())),
            List.copyOf(held(name, needs.firstUsers().keySet()).values()),
            forecasts,
            ValuationCause.PORTFOLIO);
    definitions.put(definition, name);
    resubscribe(name, before, needs);
    publish(name, outcome);
  }

  /** Ignores one that the portfolio no longer needs, or that is no newer than the one it has. */
  private void receive(PortfolioStatus status, Calibration calibration) {
    String name = status.getPortfolio().getName();
    String track = calibration.getTrack();
    if (calibration.getSequence() <= status.getTracks().getOrDefault(track, Long.MAX_VALUE)) {
      return;
    }
    Set<String> others = new TreeSet<>(status.getTracks().keySet());
    others.remove(track);
    Map<String, Calibration> inputs = held(name, others);
    inputs.put(track, calibration);
    Appraisal.Outcome outcome =
        appraisal(status)
            .on(
                curves.get(name),
                List.copyOf(inputs.values()),
                forecasts,
                ValuationCause.CALIBRATION);
    calibrations.put(calibration, name, track);
    publish(name, outcome);
  }

  private void receive(PortfolioStatus status, VersionedCurve curve) {
    String name = status.getPortfolio().getName();
    DefinitionVersion offered = curve.getVersion();
    long held = status.getCurve() == null ? 0 : status.getCurve().getVersion();
    if (!offered.getName().equals(status.getCurveName()) || offered.getVersion() <= held) {
      return;
    }
    Appraisal.Outcome outcome =
        appraisal(status)
            .on(
                Optional.of(curve),
                List.copyOf(held(name, status.getTracks().keySet()).values()),
                forecasts,
                ValuationCause.CURVE);
    curves.put(curve, name);
    publish(name, outcome);
  }

  /** The portfolio's calibrations of those tracks, in order of track. */
  private Map<String, Calibration> held(String name, Set<String> tracks) {
    Map<String, Calibration> held = new TreeMap<>();
    tracks.forEach(
        track -> calibrations.get(name, track).ifPresent(found -> held.put(track, found)));
    return held;
  }

  private Appraisal appraisal(PortfolioStatus status) {
    DefinitionVersion version = status.getPortfolio();
    return new Appraisal(
        version, definitions.get(version.getName()).orElseThrow(), status.getSequence());
  }

  private void publish(String name, Appraisal.Outcome outcome) {
    statuses.put(outcome.status(), name);
    // The status goes last, so that it announces nothing that has not been written.
    outcome.result().ifPresent(result -> emit(name, result));
    emit(name, outcome.status());
  }

  /** Drops the inputs that are no longer needed, and asks for the new ones. */
  private void resubscribe(String name, Optional<PortfolioStatus> before, Needs needs) {
    Set<String> held =
        new TreeSet<>(before.map(PortfolioStatus::getTracks).orElse(Map.of()).keySet());
    for (String track : held) {
      if (!needs.firstUsers().containsKey(track)) {
        calibrations.delete(name, track);
        emit(track, new Subscription(name, track, false, false));
      }
    }
    for (String track : needs.firstUsers().keySet()) {
      if (!held.contains(track)) {
        emit(track, new Subscription(name, track, false, true));
      }
    }
    Optional<String> heldCurve = before.map(PortfolioStatus::getCurveName);
    Optional<String> neededCurve = Optional.ofNullable(needs.curve());
    if (!heldCurve.equals(neededCurve)) {
      curves.delete(name);
      heldCurve.ifPresent(curve -> emit(curve, new Subscription(name, curve, true, false)));
      neededCurve.ifPresent(curve -> emit(curve, new Subscription(name, curve, true, true)));
    }
  }
}
