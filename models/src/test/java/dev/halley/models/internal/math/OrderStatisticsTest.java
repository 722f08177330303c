package dev.halley.models.internal.math;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class OrderStatisticsTest {
  static Stream<double[]> samples() {
    Random random = new Random(1);
    return Stream.of(
        random.doubles(400).toArray(),
        random.doubles(400).map(u -> Math.exp(60 * u)).toArray(),
        random.ints(400, -3, 3).asDoubleStream().toArray(),
        new double[] {2, 2, 2},
        new double[] {7},
        new double[] {Double.MIN_VALUE, 0, -0.0},
        new double[] {Double.MAX_VALUE, 1, -Double.MAX_VALUE},
        new double[] {3, Double.POSITIVE_INFINITY, 1},
        new double[] {3, Double.NaN, 1});
  }

  @ParameterizedTest
  @MethodSource("samples")
  void givesWhatSortingDoes(double[] sample) {
    assertThat(
            IntStream.range(0, sample.length)
                .mapToDouble(new OrderStatistics(sample)::at)
                .toArray())
        .isEqualTo(Arrays.stream(sample).sorted().toArray());
  }
}
