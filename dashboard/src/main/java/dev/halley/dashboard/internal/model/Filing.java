package dev.halley.dashboard.internal.model;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.halley.avro.Alert;
import dev.halley.avro.Calibration;
import dev.halley.avro.CalibrationCause;
import dev.halley.avro.DeadLetter;
import dev.halley.avro.Observation;
import dev.halley.avro.Receipt;
import dev.halley.avro.ReceiptOutcome;
import dev.halley.avro.Refit;
import dev.halley.avro.RefitOutcome;
import dev.halley.avro.Valuation;
import dev.halley.schemas.internal.AvroBodies;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.TopicPartition;

/** Works out what one record adds to the store, and who should hear of it. */
final class Filing {
  private final Store store;
  private final Instant time;

  /** Orders the records of a list by time, and tells those of one instant apart. */
  private final String moment;

  private final Map<String, byte[]> entries = new HashMap<>();

  Filing(Store store, TopicPartition from, long offset, Instant time) {
    this.store = store;
    this.time = time;
    moment = Store.key(time.toEpochMilli(), from.partition(), offset);
    entries.put(Place.OFFSET.key(from.topic(), from.partition()), Store.bytes(offset + 1));
  }

  /** A surface is large and soon replaced, so it is not decoded until someone asks for it. */
  void surface(String key, byte[] value) {
    entries.put(Place.SURFACE.key(key), stamped(value));
  }

  Optional<Change> event(SpecificRecord value) {
    if (value instanceof Calibration calibration) {
      return Optional.of(calibration(calibration));
    } else if (value instanceof Valuation valuation) {
      return Optional.of(valuation(valuation));
    } else if (value instanceof Receipt receipt) {
      return Optional.of(receipt(receipt));
    } else if (value instanceof Alert alert) {
      return Optional.of(alert(alert));
    } else if (value instanceof DeadLetter letter) {
      return Optional.of(letter(letter));
    } else if (value instanceof Observation year) {
      entries.put(
          Place.OBSERVATION.key(year.getPopulation(), year.getCells().getYear()),
          AvroBodies.toBytes(year.getCells()));
    }
    return Optional.empty();
  }

  void commit() {
    store.putAll(entries);
  }

  private Change calibration(Calibration calibration) {
    String track = calibration.getTrack();
    long sequence = calibration.getSequence();
    append(Place.STEPS.key(track), Store.key(sequence), Summaries.of(calibration, time));
    if (calibration.getCause() == CalibrationCause.NEW_DATA) {
      entries.put(Place.NEW_YEAR.key(track), Store.bytes(sequence));
    }
    Refit refit = calibration.getRefit();
    if (refit != null && refit.getOutcome() != null) {
      entries.put(Place.REFITTED.key(track), Store.bytes(time.toEpochMilli()));
      if (refit.getOutcome() == RefitOutcome.ACCEPTED) {
        entries.put(Place.ACCEPTED.key(track), Store.bytes(sequence));
      }
    }
    return numbered("track", track, sequence);
  }

  private Change valuation(Valuation valuation) {
    String name = valuation.getPortfolio().getName();
    entries.put(
        Place.VALUATION.key(name, valuation.getSequence()), stamped(AvroBodies.toBytes(valuation)));
    append(
        Place.VALUES.key(name), Store.key(valuation.getSequence()), Summaries.of(valuation, time));
    return numbered("portfolio", name, valuation.getSequence());
  }

  static Change numbered(String kind, String name, long sequence) {
    return new Change(kind, name, Json.object(kind, name, "sequence", sequence));
  }

  private Change receipt(Receipt receipt) {
    ObjectNode json = Json.of(receipt, "time", time);
    append(Place.RECEIPTS.key(), moment, json);
    append(Place.RECEIPTS_OF.key(receipt.getPopulation()), moment, json);
    String own = Place.RECEIPT.key(receipt.getPopulation(), receipt.getRelease());
    // A lineage should show what a release did, not that it came again or went later.
    if (receipt.getOutcome() == ReceiptOutcome.APPLIED || store.get(own).isEmpty()) {
      entries.put(own, Json.write(json));
    }
    return new Change(
        "release",
        receipt.getPopulation(),
        Json.object("population", receipt.getPopulation(), "release", receipt.getRelease()));
  }

  private Change alert(Alert alert) {
    ObjectNode json = Json.of(alert, "time", time);
    append(Place.ALERTS.key(), moment, json);
    append(Place.ALERTS_OF.key(alert.getSubject()), moment, json);
    entries.put(Place.LAST_ALERT.key(alert.getSubject(), alert.getKind()), Json.write(json));
    return new Change(
        "alert",
        alert.getSubject(),
        Json.object("subject", alert.getSubject(), "kind", alert.getKind()));
  }

  private Change letter(DeadLetter letter) {
    append(Place.LETTERS.key(), moment, Summaries.of(letter, time));
    ByteBuffer value =
        letter.getValue() == null ? ByteBuffer.allocate(0) : letter.getValue().duplicate();
    byte[] bytes = new byte[value.remaining()];
    value.get(bytes);
    entries.put(
        Place.LETTER.key(letter.getTopic(), letter.getPartition(), letter.getOffset()), bytes);
    return new Change(
        "dead-letter",
        "",
        Json.object(
            "origin", letter.getTopic() + "/" + letter.getPartition() + "/" + letter.getOffset()));
  }

  private void append(String list, String place, ObjectNode item) {
    String key = Store.key(list, place);
    if (store.get(key).isEmpty()) {
      String length = Place.LENGTH.key(list);
      entries.put(length, Store.bytes(store.number(length) + 1));
    }
    entries.put(key, Json.write(item));
  }

  private byte[] stamped(byte[] value) {
    return ByteBuffer.allocate(Long.BYTES + value.length)
        .putLong(time.toEpochMilli())
        .put(value)
        .array();
  }
}
