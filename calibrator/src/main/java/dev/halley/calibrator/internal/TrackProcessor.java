package dev.halley.calibrator.internal;

import dev.halley.avro.Alert;
import dev.halley.avro.AlertKind;
import dev.halley.avro.JobKind;
import dev.halley.avro.Observation;
import dev.halley.avro.ProjectedTable;
import dev.halley.avro.RefitResult;
import dev.halley.avro.internal.BusyTrack;
import dev.halley.avro.internal.PendingJob;
import dev.halley.avro.internal.PlanChange;
import dev.halley.avro.internal.TrackInput;
import dev.halley.avro.internal.TrackState;
import dev.halley.models.Models;
import dev.halley.schemas.internal.BadRecordException;
import dev.halley.schemas.internal.Wire;
import dev.halley.schemas.internal.service.Shelf;
import dev.halley.schemas.internal.service.Stage;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.ProcessorSupplier;
import org.apache.kafka.streams.processor.api.Record;

/**
 * Runs the tracks of one partition, and watches the time for those that await a refitter or a
 * member.
 */
final class TrackProcessor extends Stage {
  /** How long a group waits for its next member before it raises an alert. */
  private static final Duration MEMBER_GRACE = Duration.ofMinutes(1);

  /** Stands for the job in the deadline of such a group, whose attempt is its members so far. */
  private static final long NO_JOB = -1;

  private final Models models;
  private final TimedJobs jobs;
  private final CalibratorMetrics metrics;
  private final Shelf<TrackState> states = shelf("track", TrackState.class);
  private final Shelf<BusyTrack> busy = shelf("busy", BusyTrack.class);
  private final Shelf<Observation> cells = shelf("cells", Observation.class);
  private final Shelf<ProjectedTable> forecasts = shelf("forecasts", ProjectedTable.class);
  private final Shelf<TrackInput> held = shelf("held", TrackInput.class);

  /** Not stored: a track gets its full time again after a restart, as being down is no failure. */
  private final Map<String, Deadline> deadlines = new TreeMap<>();

  /**
   * When a track next needs attention, for this asking of this job, and since when it has waited.
   */
  private record Deadline(long job, int attempt, long millis, long since) {}

  private TrackProcessor(Setup setup, Models models, TimedJobs jobs, CalibratorMetrics metrics) {
    super(setup);
    this.models = models;
    this.jobs = jobs;
    this.metrics = metrics;
  }

  static ProcessorSupplier<String, SpecificRecord, String, SpecificRecord> supplier(
      Wire wire, Models models, TimedJobs jobs, CalibratorMetrics metrics) {
    return supplier("track-store", wire, setup -> new TrackProcessor(setup, models, jobs, metrics));
  }

  @Override
  public void init(ProcessorContext<String, SpecificRecord> context) {
    busy.forEach(track -> watch(states.get(track.getTrack()).orElseThrow()));
  }

  @Override
  public void process(Record<String, SpecificRecord> record) {
    if (record.value() instanceof TrackInput input) {
      take(record.key(), input);
    } else if (record.value() instanceof RefitResult result) {
      TrackState state =
          states
              .get(result.getTrack())
              .orElseThrow(
                  () ->
                      new BadRecordException(
                          "no track "
                              + result.getTrack()
                              + " is in this partition; a result must be keyed by its track"));
      run(state, inbox -> inbox.take(result));
    }
  }

  private void take(String name, TrackInput input) {
    PlanChange plan = input.getPlan();
    Optional<TrackState> state =
        states
            .get(name)
            .or(() -> Optional.ofNullable(plan).map(PlanChange::getDefinition).map(Track::initial));
    if (state.isPresent()) {
      run(state.get(), inbox -> inbox.take(input));
    } else if (input.getCommand() != null) {
      emit(
          name,
          new Alert(
              AlertKind.UNKNOWN_TRACK,
              name,
              0L,
              "a command was sent to " + name + ", but there is no such track"));
    }
  }

  @Override
  protected boolean doChores() {
    deadlines.entrySet().stream()
        .filter(entry -> entry.getValue().millis() <= now())
        .map(Map.Entry::getKey)
        .limit(10)
        .toList()
        .forEach(this::attend);
    return !deadlines.isEmpty();
  }

  private void attend(String name) {
    if (!attempt(
        "attend to " + name, () -> run(states.get(name).orElseThrow(), TrackInbox::attend))) {
      deadlines.computeIfPresent(
          name,
          (unused, due) ->
              new Deadline(due.job(), due.attempt(), now() + RETRY_AFTER.toMillis(), due.since()));
    }
  }

  private void run(TrackState state, Consumer<TrackInbox> action) {
    String name = state.getTrack();

    Track track =
        new Track(
            state,
            new TrackCells(state, cells, forecasts),
            models,
            jobs,
            output -> emit(name, output));
    PendingJob awaited = state.getPending();
    action.accept(new TrackInbox(state, track, held));
    if (awaited != null && awaited.getKind() == JobKind.FIT) {
      tallyIfEnded(awaited, state);
    }
    states.put(state, name);
    emit(name, TrackReports.status(state));
    boolean wasBusy = deadlines.containsKey(name);
    if (watch(state) != wasBusy) {
      if (wasBusy) {
        busy.delete(name);
      } else {
        busy.put(new BusyTrack(name), name);
      }
    }
  }

  private void tallyIfEnded(PendingJob awaited, TrackState state) {
    if (state.getPending() == null || state.getPending().getJob() != awaited.getJob()) {
      Deadline known = deadlines.get(state.getTrack());
      Duration waited = Duration.ofMillis(known == null ? 0 : Math.max(0, now() - known.since()));
      tally(() -> metrics.refitEnded(state.getLastRefit(), waited));
    }
  }

  /** Keeps the track's deadline up to date, and returns whether it has one. */
  private boolean watch(TrackState state) {
    String name = state.getTrack();
    PendingJob job = state.getPending();
    Deadline known = deadlines.get(name);
    boolean idle = job == null && state.getHeldFrom() == state.getHeldTo();
    if (idle && !state.getAlertOwed()) {
      deadlines.remove(name);
      return false;
    }
    if (idle) {
      int members = state.getVersions().size();
      if (known == null || known.job() != NO_JOB || known.attempt() != members) {
        deadlines.put(name, new Deadline(NO_JOB, members, now() + MEMBER_GRACE.toMillis(), now()));
      }
    } else if (job == null) {
      deadlines.put(name, new Deadline(0, 0, now(), now()));
    } else if (known == null
        || known.job() != job.getJob()
        || known.attempt() != job.getAttempt()) {
      long timeout =
          Duration.ofSeconds(state.getDefinition().getSettings().getRefitTimeout()).toMillis();
      long since = known != null && known.job() == job.getJob() ? known.since() : now();
      deadlines.put(name, new Deadline(job.getJob(), job.getAttempt(), now() + timeout, since));
    }
    startChores();
    return true;
  }
}
