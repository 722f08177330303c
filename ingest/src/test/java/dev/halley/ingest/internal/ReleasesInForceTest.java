package dev.halley.ingest.internal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.halley.avro.Release;
import dev.halley.models.Basis;
import dev.halley.models.Cell;
import dev.halley.models.Grid;
import dev.halley.models.Range;
import dev.halley.schemas.internal.convert.Releases;
import java.time.LocalDate;
import java.util.List;
import org.junit.jupiter.api.Test;

class ReleasesInForceTest {
  /** Ten ages a year, all at one rate. */
  private static Release release(int published, int first, int last, double rate) {
    Grid grid =
        Grid.of(
            "AAA.male",
            Basis.PERIOD,
            new Range(60, 69),
            new Range(first, last),
            (age, year) -> Cell.ofRate(rate));
    return Releases.identified(
        Releases.of(grid).setSource("test").setPublished(LocalDate.of(published, 1, 1)));
  }

  @Test
  void countsWhatIsAddedRevisedOutrankedAndWithdrawn() {
    ReleasesInForce inForce = new ReleasesInForce();
    Release later = release(2012, 2001, 2002, 0.02);
    Catalogue catalogue = new Catalogue();
    catalogue.add(later);
    Release withdrawal = catalogue.releases().get(0).withdrawal();

    assertThat(inForce.apply(release(2010, 2000, 2001, 0.01)))
        .isEqualTo(new ReleasesInForce.Effect(20, 0, 0, 0, List.of(2000, 2001)));
    assertThat(inForce.apply(later))
        .isEqualTo(new ReleasesInForce.Effect(10, 10, 0, 0, List.of(2001, 2002)));
    assertThat(inForce.apply(later)).isEqualTo(new ReleasesInForce.Effect(0, 0, 0, 0, List.of()));
    assertThat(inForce.apply(release(2011, 2000, 2001, 0.03)))
        .isEqualTo(new ReleasesInForce.Effect(0, 10, 0, 10, List.of(2000)));
    assertThat(inForce.apply(withdrawal))
        .isEqualTo(new ReleasesInForce.Effect(0, 10, 10, 0, List.of(2001, 2002)));
  }

  @Test
  void aWithdrawnReleaseIsNotNewToAFeed() {
    Release release = release(2012, 2001, 2002, 0.02);
    Catalogue catalogue = new Catalogue();
    catalogue.add(release);
    catalogue.add(catalogue.releases().get(0).withdrawal());
    Inputs again =
        new Inputs(List.of(new Delivery(List.of(release))), new Definitions(List.of(), List.of()));

    assertThat(catalogue.releases().get(0).withdrawn()).isTrue();
    assertThat(catalogue.unseen(again).deliveries()).isEmpty();
  }
}
