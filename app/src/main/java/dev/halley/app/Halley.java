package dev.halley.app;

import dev.halley.app.internal.cli.HalleyCommand;

/** The {@code halley} command. */
public final class Halley {
  private Halley() {}

  public static void main(String[] args) {
    HalleyCommand.runAndExit(args);
  }
}
