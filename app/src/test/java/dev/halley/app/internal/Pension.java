package dev.halley.app.internal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.halley.avro.AnnuityTerms;
import dev.halley.avro.CurveDefinition;
import dev.halley.avro.FlatTerms;
import dev.halley.avro.ModelPointTerms;
import dev.halley.avro.PaymentDirection;
import dev.halley.avro.PortfolioDefinition;
import dev.halley.avro.PositionDefinition;
import dev.halley.avro.Valuation;
import dev.halley.schemas.internal.Cluster;
import dev.halley.schemas.internal.Publisher;
import dev.halley.schemas.internal.TopicReader;
import dev.halley.schemas.internal.Topics;
import java.util.List;

/** A portfolio of one invented pension, with its curve. */
final class Pension {
  static final String NAME = "pension";

  private Pension() {}

  /** Publishes both, on that model and population, and waits for the portfolio's status. */
  static void open(Publisher publisher, Results results, String model, String population) {
    CurveDefinition curve =
        CurveDefinition.newBuilder().setName("flat").setFlat(new FlatTerms(0.03)).build();
    AnnuityTerms annuity =
        AnnuityTerms.newBuilder()
            .setDirection(PaymentDirection.PAY)
            .setModelPoints(List.of(new ModelPointTerms(population, 1940, 1000.0, 100.0)))
            .build();
    PortfolioDefinition book =
        PortfolioDefinition.newBuilder()
            .setName(NAME)
            .setModel(model)
            .setCurve(curve.getName())
            .setScenarios(200)
            .setPositions(
                List.of(PositionDefinition.newBuilder().setId("one").setAnnuity(annuity).build()))
            .build();
    publisher.publish(Topics.CURVES, curve.getName(), curve);
    publisher.publish(Topics.PORTFOLIOS, NAME, book);
    results.awaitPortfolio(book, curve);
  }

  static Valuation lastValuation(Cluster cluster) {
    List<Valuation> all = TopicReader.readAll(cluster, Topics.VALUATIONS);
    assertThat(all).isNotEmpty();
    return all.get(all.size() - 1);
  }
}
