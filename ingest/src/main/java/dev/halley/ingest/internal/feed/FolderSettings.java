package dev.halley.ingest.internal.feed;

import java.nio.file.Path;
import java.time.Duration;

/**
 * A folder to watch.
 *
 * @param settle how long a file must stay the same before it is read
 * @param grace how long a file that looks cut short or bad must stay the same before it is judged
 * @param pairWait how long half a pair waits for the other
 */
public record FolderSettings(Path path, Duration settle, Duration grace, Duration pairWait) {}
