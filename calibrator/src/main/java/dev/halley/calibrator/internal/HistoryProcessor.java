package dev.halley.calibrator.internal;

import dev.halley.avro.Receipt;
import dev.halley.avro.Release;
import dev.halley.avro.TrackCommand;
import dev.halley.avro.TrackDefinition;
import dev.halley.avro.TrackEvent;
import dev.halley.avro.TrackPlan;
import dev.halley.avro.internal.ChangedCells;
import dev.halley.avro.internal.OwnedYear;
import dev.halley.avro.internal.PlanChange;
import dev.halley.avro.internal.PopulationState;
import dev.halley.avro.internal.TrackInput;
import dev.halley.schemas.internal.BadRecordException;
import dev.halley.schemas.internal.Keys;
import dev.halley.schemas.internal.Wire;
import dev.halley.schemas.internal.service.Shelf;
import dev.halley.schemas.internal.service.Stage;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.ProcessorSupplier;
import org.apache.kafka.streams.processor.api.Record;

/** Keeps each population's history, and tells its tracks what changed in it or in the plan. */
final class HistoryProcessor extends Stage {
  private static final int REVIEWS_AT_A_TIME = 50;

  private final Shelf<TrackPlan> plans = shelf("plan", TrackPlan.class);
  private final Shelf<PopulationState> populations = shelf("population", PopulationState.class);
  private final Shelf<Release> releases = shelf("release", Release.class);
  private final Shelf<OwnedYear> years = shelf("year", OwnedYear.class);
  private final Deque<String> toReview = new ArrayDeque<>();
  private Plan plan =
      new Plan(plans.get().orElseGet(() -> new TrackPlan(0L, List.of(), List.of())));

  private final Predicate<String> isHere;
  private final CalibratorMetrics metrics;

  private HistoryProcessor(Setup setup, int partitions, CalibratorMetrics metrics) {
    super(setup);
    this.metrics = metrics;
    isHere =
        population ->
            Keys.partition(population, partitions) == setup.context().taskId().partition();
  }

  static ProcessorSupplier<String, SpecificRecord, String, SpecificRecord> supplier(
      Wire wire, int partitions, CalibratorMetrics metrics) {
    return supplier(
        "history-store", wire, setup -> new HistoryProcessor(setup, partitions, metrics));
  }

  @Override
  public void init(ProcessorContext<String, SpecificRecord> context) {
    queueReviews();
  }

  @Override
  public void process(Record<String, SpecificRecord> record) {
    if (record.value() instanceof Release release) {
      take(release);
    } else if (record.value() instanceof TrackEvent event) {
      take(event);
    }
  }

  private void take(Release release) {
    String name = release.getPopulation();
    PopulationState state =
        populations
            .get(name)
            .orElseGet(() -> PopulationState.newBuilder().setPopulation(name).build());

    History history = new History(state, releases, years);
    history.check(release);
    review(state);
    History.Change change = history.take(release);
    populations.put(state, name);

    List<String> tracks =
        !change.any()
            ? List.of()
            : state.getTracks().stream().map(TrackDefinition::getTrack).toList();
    for (String track : tracks) {
      emit(
          track,
          new TrackInput(
              null,
              new ChangedCells(
                  name, state.getVersion(), release.getId(), change.years(), change.projections()),
              null));
    }
    change.years().forEach(year -> emit(name + "/" + year.getCells().getYear(), year));
    Receipt receipt = Receipts.of(release, change, tracks, state.getVersion());
    emit(name, receipt);
    tally(() -> metrics.received(receipt));
  }

  private void take(TrackEvent event) {
    TrackPlan offered = event.getPlan();
    TrackCommand command = event.getCommand();
    if ((offered == null) == (command == null)) {
      throw new BadRecordException("a track event must have either a plan or a command");
    }
    if (command != null) {
      Plan.check(command);
      emit(command.getTrack(), new TrackInput(null, null, command));
    } else if (offered != null && offered.getVersion() > plan.version()) {
      Plan.check(offered);
      plans.put(offered);
      Plan before = plan;
      plan = new Plan(offered);
      Stream.concat(before.groups().stream(), plan.groups().stream())
          .filter(this::isUnheardOf)
          .map(TrackDefinition::getTrack)
          .distinct()
          .forEach(
              track ->
                  emit(
                      track,
                      new TrackInput(
                          new PlanChange(plan.version(), plan.named(track).orElse(null)),
                          null,
                          null)));
      queueReviews();
    }
  }

  /**
   * A track hears of the plan through its populations. A group whose members have no releases would
   * never hear, and so never say so; the task that would have its first member tells it.
   */
  private boolean isUnheardOf(TrackDefinition group) {
    String first = group.getPopulations().get(0);
    return isHere.test(first) && populations.get(first).isEmpty();
  }

  /** A plan can concern any number of populations, so they learn of it a few at a time. */
  private void queueReviews() {
    toReview.clear();
    populations.forEach(
        state -> {
          if (state.getPlanVersion() < plan.version()) {
            toReview.add(state.getPopulation());
          }
        });
    if (!toReview.isEmpty()) {
      startChores();
    }
  }

  @Override
  protected boolean doChores() {
    for (int done = 0; done < REVIEWS_AT_A_TIME && !toReview.isEmpty(); done++) {
      String name = toReview.remove();
      // After a failure, the population's next release brings on its review again.
      attempt(
          "tell the tracks of " + name + " of the plan",
          () -> {
            PopulationState state = populations.get(name).orElseThrow();
            review(state);
            populations.put(state, name);
          });
    }
    return !toReview.isEmpty();
  }

  /** Tells the population's tracks of the plan. One that is new to it gets the whole history. */
  private void review(PopulationState state) {
    if (state.getPlanVersion() == plan.version()) {
      return;
    }
    String name = state.getPopulation();
    Map<String, TrackDefinition> before = new LinkedHashMap<>();
    state.getTracks().forEach(track -> before.put(track.getTrack(), track));
    List<TrackDefinition> after = plan.tracksOf(name);
    for (TrackDefinition track : after) {
      TrackDefinition known = before.remove(track.getTrack());
      ChangedCells history =
          known != null || state.getVersion() == 0
              ? null
              : new ChangedCells(
                  name,
                  state.getVersion(),
                  null,
                  years.list(name).stream().map(OwnedYear::getObservation).toList(),
                  new History(state, releases, years).projections());
      if (!track.equals(known)) {
        emit(
            track.getTrack(), new TrackInput(new PlanChange(plan.version(), track), history, null));
      }
    }
    for (String left : before.keySet()) {
      emit(
          left,
          new TrackInput(
              new PlanChange(plan.version(), plan.named(left).orElse(null)), null, null));
    }
    state.setTracks(after);
    state.setPlanVersion(plan.version());
  }
}
