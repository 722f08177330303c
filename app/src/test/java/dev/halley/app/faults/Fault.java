package dev.halley.app.faults;

import dev.halley.app.internal.ServiceName;
import org.jspecify.annotations.Nullable;

/** One thing that goes wrong. A broker and the registry have no service. */
record Fault(Kind kind, @Nullable ServiceName service) {
  enum Kind {
    KILL("kill -9"),
    KILL_MID_REFIT("kill -9 mid-refit"),
    KILL_AND_DELETE_STATE("kill -9 and state folder deleted"),
    DELETE_STATE("state folder deleted while running"),
    FREEZE("frozen past its session"),
    STOP_BROKER("broker stopped"),
    REMOVE_REGISTRY("registry away for a minute");

    private final String words;

    Kind(String words) {
      this.words = words;
    }

    @Override
    public String toString() {
      return words;
    }
  }

  boolean kills() {
    return kind == Kind.KILL || kind == Kind.KILL_MID_REFIT || kind == Kind.KILL_AND_DELETE_STATE;
  }

  @Override
  public String toString() {
    return service == null ? kind.toString() : kind + ", " + service;
  }
}
