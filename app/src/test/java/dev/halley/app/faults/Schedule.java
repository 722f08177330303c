package dev.halley.app.faults;

import dev.halley.app.faults.Fault.Kind;
import dev.halley.app.internal.ServiceName;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;

/** Draws the faults of a run. Those of one round strike together, each at another service. */
final class Schedule {
  private static final Fault BROKER = new Fault(Kind.STOP_BROKER, null);

  private Schedule() {}

  /**
   * Rounds that follow each other. Without the registry a process cannot start, so there only the
   * last round kills.
   */
  record Episode(boolean withoutRegistry, List<List<Fault>> rounds) {
    int faults() {
      return (withoutRegistry ? 1 : 0) + rounds.stream().mapToInt(List::size).sum();
    }
  }

  /** Every kind of fault, and more at random until there are {@code faults}. */
  static List<Episode> draw(int faults, Random random) {
    List<ServiceName> stateful =
        new ArrayList<>(List.of(ServiceName.CALIBRATOR, ServiceName.FORECASTER));
    Collections.shuffle(stateful, random);
    List<Episode> episodes = new ArrayList<>();
    episodes.add(
        new Episode(
            false,
            List.of(
                List.of(
                    new Fault(Kind.KILL_MID_REFIT, ServiceName.REFITTER),
                    new Fault(Kind.KILL, stateful.get(0)),
                    new Fault(Kind.KILL, stateful.get(1))))));
    episodes.add(
        new Episode(
            true,
            List.of(
                List.of(
                    new Fault(Kind.DELETE_STATE, stateful.get(0)),
                    new Fault(Kind.FREEZE, stateful.get(1)),
                    BROKER),
                List.of(
                    new Fault(Kind.FREEZE, ServiceName.REFITTER),
                    new Fault(Kind.KILL_AND_DELETE_STATE, stateful.get(1))))));
    while (episodes.stream().mapToInt(Episode::faults).sum() < faults) {
      episodes.add(new Episode(false, List.of(round(random))));
    }
    Collections.shuffle(episodes, random);
    return episodes;
  }

  private static List<Fault> round(Random random) {
    List<Kind> stateful =
        List.of(Kind.KILL, Kind.FREEZE, Kind.DELETE_STATE, Kind.KILL_AND_DELETE_STATE);
    List<Kind> stateless = List.of(Kind.KILL, Kind.KILL_MID_REFIT, Kind.FREEZE);
    List<Fault> round = new ArrayList<>();
    for (ServiceName service : Deployment.SERVICES) {
      List<Kind> kinds = service == ServiceName.REFITTER ? stateless : stateful;
      round.add(new Fault(kinds.get(random.nextInt(kinds.size())), service));
    }
    if (random.nextBoolean()) {
      round.add(BROKER);
    }
    Collections.shuffle(round, random);
    // It needs a pipeline that still flows.
    round.sort(Comparator.comparing(fault -> fault.kind() != Kind.KILL_MID_REFIT));
    return round;
  }
}
