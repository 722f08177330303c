package dev.halley.app.internal;

import java.util.Locale;

/** The services that a process can run. */
public enum ServiceName {
  CALIBRATOR,
  REFITTER,
  FORECASTER,
  INGEST,
  DASHBOARD;

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
