package dev.halley.app.internal.settings;

import dev.halley.app.internal.UsageException;
import java.util.Optional;

/** A user name with its password. */
record Login(String username, String password) {
  /** From the section's {@code username}, and its {@code password} or {@code password-file}. */
  static Optional<Login> of(Values values, String section) {
    Optional<Value> username = values.get(section + ".username");
    Optional<Value> password = values.secret(section + ".password");
    if (username.isPresent() != password.isPresent()) {
      throw new UsageException(
          section
              + ".username goes with "
              + section
              + ".password or "
              + section
              + ".password-file: set both, or neither");
    }
    return username.map(name -> new Login(oneLine(name), oneLine(password.orElseThrow())));
  }

  private static String oneLine(Value value) {
    return value.matching("\\P{Cntrl}+", "one line of text");
  }

  @Override
  public String toString() {
    return username;
  }
}
