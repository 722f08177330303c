package dev.halley.dashboard.internal.api;

import static org.assertj.core.api.Assertions.assertThat;

import dev.halley.dashboard.internal.model.Change;
import dev.halley.dashboard.internal.model.Json;
import java.time.Duration;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class MailboxTest {
  private final Mailbox mailbox = new Mailbox();

  @Test
  void keepsTheLastOnEachSubjectAndNoMoreThanItsCapacity() throws InterruptedException {
    IntStream.rangeClosed(1, 3 * Mailbox.CAPACITY)
        .forEach(i -> mailbox.put(new Change("track", "one", Json.object("sequence", i))));
    assertThat(mailbox.take(Duration.ZERO))
        .extracting(change -> change.data().path("sequence").asInt())
        .containsExactly(3 * Mailbox.CAPACITY);

    IntStream.rangeClosed(0, Mailbox.CAPACITY)
        .forEach(i -> mailbox.put(new Change("track", "t" + i, Json.object())));
    assertThat(mailbox.take(Duration.ZERO)).extracting(Change::kind).containsExactly("reset");
    assertThat(mailbox.take(Duration.ZERO)).isEmpty();
  }
}
