package dev.halley.schemas.internal.convert;

import dev.halley.avro.TrackAction;
import dev.halley.avro.TrackCommand;
import dev.halley.avro.TrackEvent;
import dev.halley.schemas.internal.Publisher;
import dev.halley.schemas.internal.Topics;
import java.util.UUID;

/** Operators' commands as they travel. */
public final class Commands {
  private Commands() {}

  /** Publishes the command, and returns the id by which the track's status will name it. */
  public static String send(Publisher publisher, String track, TrackAction action) {
    String id = UUID.randomUUID().toString();
    publisher.publish(
        Topics.TRACKS, track, new TrackEvent(null, new TrackCommand(id, track, action)));
    return id;
  }
}
