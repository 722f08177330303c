package dev.halley.app.faults;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import dev.halley.app.faults.Fault.Kind;
import dev.halley.app.internal.ServiceName;
import dev.halley.app.internal.embedded.ThreeBrokers;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/** Carries out a schedule of faults while a workload is published, and says what it did. */
final class Saboteur {
  private static final Duration OUTAGE = Duration.ofMinutes(1);
  private static final Duration KEENLY = Duration.ofMillis(5);

  private final Deployment deployment;
  private final Feeder feeder;
  private final Ledger ledger;
  private final Random random;
  private final List<Fault> done = new ArrayList<>();
  private final List<Duration> recoveries = new ArrayList<>();
  private final Instant started = Instant.now();

  /** Restarted, and waiting for the registry. */
  private final List<Instance> restarted = new ArrayList<>();

  Saboteur(Deployment deployment, Feeder feeder, Ledger ledger, Random random) {
    this.deployment = deployment;
    this.feeder = feeder;
    this.ledger = ledger;
    this.random = random;
  }

  /** The faults so far. Each struck while some release's results were still owed. */
  List<Fault> done() {
    return List.copyOf(done);
  }

  /**
   * For each round with the registry, from its first fault to all its results and processes back.
   */
  List<Duration> recoveries() {
    return recoveries.stream().sorted().toList();
  }

  /** {@code meanwhile} starts other work while the deployment is mostly waiting. */
  void run(List<Schedule.Episode> episodes, Runnable meanwhile) {
    feeder.publish(2);
    settle();
    int rounds = episodes.stream().mapToInt(episode -> episode.rounds().size()).sum();
    // The rest is for the faults that need one more release to strike at.
    int share = Math.max(2, feeder.left() * 2 / 3 / rounds);
    for (Schedule.Episode episode : episodes) {
      if (episode.withoutRegistry()) {
        withoutRegistry(episode.rounds(), share, meanwhile);
      } else {
        for (List<Fault> round : episode.rounds()) {
          Instant struck = play(round, share);
          settle();
          recoveries.add(Duration.between(struck, Instant.now()));
        }
      }
    }
    feeder.publish(feeder.left());
    settle();
  }

  private void settle() {
    deployment.awaitReady();
    restarted.clear();
    ledger.awaitSettled(feeder.sent());
    say("all results of " + feeder.sent() + " releases are out");
  }

  private void withoutRegistry(List<List<Fault>> rounds, int share, Runnable meanwhile) {
    keepInFlight();
    deployment.registry.stop();
    Instant back = Instant.now().plus(OUTAGE);
    note(new Fault(Kind.REMOVE_REGISTRY, null), "");
    for (List<Fault> round : rounds) {
      var unused = play(round, share);
      if (restarted.isEmpty()) {
        settle();
      }
    }
    int before = feeder.sent();
    Until.holds("receipts without the registry", () -> ledger.receipts() == before);
    feeder.publishWithOtherSchema();
    meanwhile.run();
    Until.holds(
        "a calibrator to wait for the new schema",
        () ->
            deployment.instancesOf(ServiceName.CALIBRATOR).stream()
                .anyMatch(
                    one ->
                        one.process().err().contains("waiting for the schema registry to give")));
    for (Instance instance : restarted) {
      Until.holds(
          instance + " to be live and not ready",
          () -> instance.probe("live") == 200 && instance.probe("ready") == 503);
    }
    say("a release and " + restarted + " wait for the registry");
    Until.holds("the minute to pass", () -> Instant.now().isAfter(back));
    assertThat(ledger.receipts()).as("receipts before the registry is back").isEqualTo(before);
    deployment.restoreRegistry();
    say("the registry is back");
    settle();
  }

  /** Strikes, and then lets each victim return. Gives the time of the first blow. */
  private Instant play(List<Fault> round, int releases) {
    Map<ServiceName, Set<String>> members = new EnumMap<>(ServiceName.class);
    for (ServiceName service : Deployment.SERVICES) {
      Until.holds(
          "a stable group",
          () -> members.compute(service, (key, old) -> deployment.members(key)).size() == 2);
    }
    int before = feeder.sent();
    feeder.publish(releases);
    Until.holds("work to begin", KEENLY, () -> ledger.receipts() > before);
    List<Runnable> returns = new ArrayList<>();
    Instant struck = Instant.now();
    for (Fault fault : round) {
      ServiceName service = fault.service();
      if (fault.kind() == Kind.KILL_MID_REFIT) {
        killMidRefit(fault);
        struck = Instant.now();
        continue;
      }
      LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(random.nextInt(200)));
      keepInFlight();
      returns.add(
          service == null
              ? stopBroker(fault)
              : strike(
                  fault,
                  deployment.instancesOf(service).get(random.nextInt(2)),
                  requireNonNull(members.get(service))));
    }
    returns.stream()
        .map(work -> CompletableFuture.runAsync(work, task -> new Thread(task).start()))
        .toList()
        .forEach(CompletableFuture::join);
    return struck;
  }

  private void keepInFlight() {
    if (ledger.isSettled(feeder.sent())) {
      feeder.publish(1);
    }
  }

  /** Returns what brings the victim back. */
  private Runnable strike(Fault fault, Instance victim, Set<String> members) {
    note(fault, victim.toString());
    if (fault.kills()) {
      victim.kill();
      if (fault.kind() == Kind.KILL_AND_DELETE_STATE) {
        victim.deleteState();
      }
      restarted.add(victim);
      return victim::restart;
    }
    if (fault.kind() == Kind.DELETE_STATE) {
      int said = victim.process().err().length();
      victim.deleteState();
      return () ->
          Until.holds(
              victim + " to miss its state",
              () -> victim.process().err().substring(said).contains("rebuilding it from Kafka"));
    }
    victim.process().signal("STOP");
    return () -> {
      Until.holds(
          "the group to go on without " + victim,
          () -> {
            Set<String> now = deployment.members(victim.service());
            return now.size() == 1 && !now.containsAll(members);
          });
      victim.process().signal("CONT");
      say(victim + " returns");
    };
  }

  private Runnable stopBroker(Fault fault) {
    int node = ThreeBrokers.NODES.get(random.nextInt(ThreeBrokers.NODES.size()));
    note(fault, "node " + node);
    deployment.brokers.stop(node);
    return () -> {
      Until.holds(
          "the cluster to go on without node " + node,
          () -> deployment.inSync(nodes -> !nodes.contains(node)));
      deployment.brokers.start(node);
      Until.holds(
          "node " + node + " to catch up", () -> deployment.inSync(nodes -> nodes.size() == 3));
      say("node " + node + " is back in sync");
    };
  }

  /** The log is read again once the refitter is frozen, so the fit cannot end before the kill. */
  private void killMidRefit(Fault fault) {
    Until.holds(
        "a refit to interrupt",
        KEENLY,
        () -> {
          for (Instance refitter : deployment.instancesOf(ServiceName.REFITTER)) {
            if (refitter.fitInHand().isPresent()) {
              refitter.process().signal("STOP");
              Optional<String> fit = refitter.fitInHand();
              if (fit.isPresent()) {
                refitter.kill();
                note(fault, refitter + " in " + fit.get());
                refitter.restart();
                return true;
              }
              refitter.process().signal("CONT");
            }
          }
          keepInFlight();
          return false;
        });
  }

  private void note(Fault fault, String victim) {
    done.add(fault);
    say("fault " + done.size() + ": " + fault.kind() + (victim.isEmpty() ? "" : ": " + victim));
  }

  private void say(String news) {
    System.out.printf("%4d s  %s%n", Duration.between(started, Instant.now()).toSeconds(), news);
  }
}
