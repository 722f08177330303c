package dev.halley.dashboard.internal.api;

import dev.halley.dashboard.internal.model.Change;
import dev.halley.dashboard.internal.model.Json;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/** The changes that one client has yet to hear of. It holds the last for each kind and subject. */
final class Mailbox {
  static final int CAPACITY = 2000;

  private final Map<List<String>, Change> waiting = new LinkedHashMap<>();
  private boolean overflowed;

  synchronized void put(Change change) {
    if (!overflowed) {
      waiting.put(List.of(change.kind(), change.subject()), change);
      overflowed = waiting.size() > CAPACITY;
    }
    notifyAll();
  }

  /** Empty if nothing comes in time. After an overflow, one word to read everything again. */
  synchronized List<Change> take(Duration patience) throws InterruptedException {
    long deadline = System.nanoTime() + patience.toNanos();
    while (waiting.isEmpty() && deadline - System.nanoTime() > 0) {
      TimeUnit.NANOSECONDS.timedWait(this, deadline - System.nanoTime());
    }
    List<Change> changes =
        overflowed
            ? List.of(new Change("reset", "", Json.object()))
            : List.copyOf(waiting.values());
    waiting.clear();
    overflowed = false;
    return changes;
  }
}
