package dev.halley.forecaster.internal;

import dev.halley.avro.Calibration;
import dev.halley.avro.DefinitionVersion;
import dev.halley.avro.PortfolioDefinition;
import dev.halley.avro.PortfolioStatus;
import dev.halley.avro.Valuation;
import dev.halley.avro.ValuationCause;
import dev.halley.avro.internal.Delivery;
import dev.halley.avro.internal.Lapse;
import dev.halley.avro.internal.StoredAttribution;
import dev.halley.avro.internal.Subscription;
import dev.halley.avro.internal.VersionedCurve;
import dev.halley.schemas.internal.Keys;
import dev.halley.schemas.internal.Wire;
import dev.halley.schemas.internal.convert.Portfolios;
import dev.halley.schemas.internal.service.Shelf;
import dev.halley.schemas.internal.service.Stage;
import io.micrometer.core.instrument.Timer;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.streams.processor.api.ProcessorSupplier;
import org.apache.kafka.streams.processor.api.Record;

/** Keeps each portfolio with its latest inputs, and values it whenever one of them changes. */
final class Desk extends Stage {
  private final Forecasts forecasts;
  private final Repricer repricer;
  private final Timer timer;
  private final Shelf<StoredAttribution> attributions =
      shelf("attribution", StoredAttribution.class);
  private final Shelf<PortfolioDefinition> definitions =
      shelf("definition", PortfolioDefinition.class);
  private final Shelf<PortfolioStatus> statuses = shelf("status", PortfolioStatus.class);
  private final Shelf<Calibration> calibrations = shelf("calibration", Calibration.class);
  private final Shelf<Lapse> lapses = shelf("lapse", Lapse.class);
  private final Shelf<VersionedCurve> curves = shelf("curve", VersionedCurve.class);

  private Desk(Setup setup, Forecasts forecasts, Timer timer) {
    super(setup);
    this.timer = timer;
    this.forecasts = forecasts;
    repricer = new ScenarioRepricer(forecasts);
  }

  static ProcessorSupplier<String, SpecificRecord, String, SpecificRecord> supplier(
      Wire wire, Forecasts forecasts, Timer timer) {
    return supplier("desk", wire, setup -> new Desk(setup, forecasts, timer));
  }

  @Override
  public void process(Record<String, SpecificRecord> record) {
    if (record.value() instanceof PortfolioDefinition definition) {
      file(definition);
    } else if (record.value() instanceof Delivery delivery) {
      PortfolioStatus status = statuses.get(delivery.getPortfolio()).orElseThrow();
      if (delivery.getCalibration() != null) {
        receive(status, delivery.getCalibration(), delivery.getLapsed());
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
    Holdings held =
        before
            .map(this::held)
            .orElseGet(() -> new Holdings(definition, Optional.empty(), Map.of(), Set.of()));
    definitions.put(definition, name);
    resubscribe(name, before, needs);
    appraise(appraisal, held, held.keptFor(definition, needs), ValuationCause.PORTFOLIO);
  }

  /** Ignores one that the portfolio no longer needs, or that tells it nothing new. */
  private void receive(PortfolioStatus status, Calibration calibration, boolean lapsed) {
    String name = status.getPortfolio().getName();
    String track = calibration.getTrack();
    long known = status.getTracks().getOrDefault(track, Long.MAX_VALUE);
    boolean wasLapsed = lapses.get(name, track).isPresent();
    if (calibration.getSequence() < known
        || (calibration.getSequence() == known && (wasLapsed || !lapsed))) {
      return;
    }
    Holdings held = held(status);
    calibrations.put(calibration, name, track);
    if (lapsed) {
      lapses.put(new Lapse(calibration.getSequence()), name, track);
    } else if (wasLapsed) {
      lapses.delete(name, track);
    }
    appraise(
        appraisal(status, held), held, held.with(calibration, lapsed), ValuationCause.CALIBRATION);
  }

  private void receive(PortfolioStatus status, VersionedCurve curve) {
    String name = status.getPortfolio().getName();
    DefinitionVersion offered = curve.getVersion();
    long known = status.getCurve() == null ? 0 : status.getCurve().getVersion();
    if (!offered.getName().equals(status.getCurveName()) || offered.getVersion() <= known) {
      return;
    }
    Holdings held = held(status);
    curves.put(curve, name);
    appraise(appraisal(status, held), held, held.with(curve), ValuationCause.CURVE);
  }

  private Holdings held(PortfolioStatus status) {
    String name = status.getPortfolio().getName();
    Map<String, Calibration> byTrack = new TreeMap<>();
    status
        .getTracks()
        .keySet()
        .forEach(
            track -> calibrations.get(name, track).ifPresent(found -> byTrack.put(track, found)));
    Set<String> lapsed = new TreeSet<>(byTrack.keySet());
    lapsed.removeIf(track -> lapses.get(name, track).isEmpty());
    return new Holdings(definitions.get(name).orElseThrow(), curves.get(name), byTrack, lapsed);
  }

  private static Appraisal appraisal(PortfolioStatus status, Holdings held) {
    return new Appraisal(status.getPortfolio(), held.definition(), status.getSequence());
  }

  private void appraise(
      Appraisal appraisal, Holdings before, Holdings after, ValuationCause cause) {
    String name = after.definition().getName();
    long started = System.nanoTime();
    Appraisal.Outcome outcome = appraisal.on(after, forecasts, cause);
    Optional<Attribution> attribution =
        attributions.get(name).map(stored -> Attribution.restore(stored, before));
    if (outcome.result().orElse(null) instanceof Valuation valuation) {
      attribution.ifPresent(since -> since.explain(after.inputs(), valuation, repricer));
      attribution = Optional.of(Attribution.from(after.inputs(), valuation));
      Duration taken = Duration.ofNanos(System.nanoTime() - started);
      tally(() -> timer.record(taken));
    } else {
      attribution.ifPresent(since -> since.follow(after.calibrations(), repricer));
    }
    attribution.ifPresent(since -> attributions.put(since.store(after), name));
    publish(name, outcome);
    commitSoon();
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
        lapses.delete(name, track);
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
