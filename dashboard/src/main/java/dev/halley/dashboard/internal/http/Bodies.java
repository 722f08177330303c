package dev.halley.dashboard.internal.http;

import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import dev.halley.dashboard.internal.model.Json;
import io.javalin.http.Context;
import java.io.IOException;

/**
 * Reads requests' bodies within a limit, whether or not they state their length, and writes JSON.
 */
public final class Bodies {
  private Bodies() {}

  public static byte[] bytes(Context http, int limit) {
    try {
      byte[] body = http.bodyInputStream().readNBytes(limit + 1);
      if (body.length > limit) {
        throw Problem.tooLarge(limit);
      }
      return body;
    } catch (IOException e) {
      throw Problem.badRequest("the body did not arrive whole");
    }
  }

  public static JsonNode json(Context http, int limit) {
    try {
      return Json.parse(bytes(http, limit));
    } catch (IOException e) {
      // The parser's own message quotes the body, which may hold the token.
      JsonLocation place = e instanceof JsonProcessingException fault ? fault.getLocation() : null;
      throw Problem.badRequest(
          "the body is not valid JSON, or has a field twice"
              + (place == null
                  ? ""
                  : ", at line " + place.getLineNr() + ", column " + place.getColumnNr()));
    }
  }

  public static void reply(Context http, JsonNode json) {
    http.contentType("application/json").result(Json.write(json));
  }

  /** Makes the reply a download. */
  public static Context attachment(Context http, String name) {
    return http.header(
        "Content-Disposition",
        "attachment; filename=\"" + name.replaceAll("[^\\w.@-]", "_") + "\"");
  }
}
