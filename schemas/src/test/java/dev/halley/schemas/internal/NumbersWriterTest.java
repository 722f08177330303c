package dev.halley.schemas.internal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.halley.avro.RateBand;
import dev.halley.avro.YearCells;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.apache.avro.io.BinaryEncoder;
import org.apache.avro.io.EncoderFactory;
import org.apache.avro.specific.SpecificDatumWriter;
import org.apache.avro.specific.SpecificRecord;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class NumbersWriterTest {
  static Stream<SpecificRecord> records() {
    return Stream.of(
        new YearCells(
            2000, 60, Arrays.asList(1.5, null, -0.0), List.of(), Arrays.asList(null, Double.NaN)),
        new RateBand(0.1, List.of(List.of(1e-300, 2.0), List.of())));
  }

  @ParameterizedTest
  @MethodSource("records")
  void writesWhatAvroDoes(SpecificRecord record) throws IOException {
    ByteArrayOutputStream expected = new ByteArrayOutputStream();
    BinaryEncoder encoder = EncoderFactory.get().directBinaryEncoder(expected, null);
    new SpecificDatumWriter<SpecificRecord>(record.getSchema()).write(record, encoder);
    assertThat(AvroBodies.toBytes(record)).isEqualTo(expected.toByteArray());
  }
}
