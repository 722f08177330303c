package dev.halley.schemas.internal.convert;

import dev.halley.avro.AnnuityTerms;
import dev.halley.avro.CurveDefinition;
import dev.halley.avro.ModelPointTerms;
import dev.halley.avro.PortfolioDefinition;
import dev.halley.avro.PositionDefinition;
import dev.halley.avro.QForwardTerms;
import dev.halley.pricing.Curve;
import dev.halley.pricing.Direction;
import dev.halley.pricing.LifeAnnuity;
import dev.halley.pricing.ModelPoint;
import dev.halley.pricing.Portfolio;
import dev.halley.pricing.Position;
import dev.halley.pricing.PricingException;
import dev.halley.pricing.QForward;
import dev.halley.schemas.internal.Hashes;
import dev.halley.schemas.internal.Keys;
import java.util.ArrayList;
import java.util.List;
import java.util.TreeMap;

/** Portfolios and curves as they travel. Terms that are not valid raise a PricingException. */
public final class Portfolios {
  private Portfolios() {}

  public static Portfolio portfolio(PortfolioDefinition definition) {
    return new Portfolio(
        definition.getPositions().stream().map(Portfolios::position).toList(),
        definition.getValuationDate(),
        definition.getScenarios(),
        definition.getSeed());
  }

  /** The track on which the portfolio values a population. */
  public static String track(PortfolioDefinition definition, String population) {
    String track = definition.getTracks().get(population);
    if (track != null) {
      Keys.check("track's name", track);
      return track;
    }
    Keys.check("portfolio's model", definition.getModel());
    Keys.check("population's name", population);
    return Keys.track(definition.getModel(), population);
  }

  /** The hash by which statuses and valuations name this content. */
  public static String hash(PortfolioDefinition definition) {
    return Hashes.sha256(
        PortfolioDefinition.newBuilder(definition)
            .setTracks(new TreeMap<>(definition.getTracks()))
            .build());
  }

  public static Curve curve(CurveDefinition definition) {
    if (definition.getFlat() == null) {
      throw new PricingException("the curve has no rates; set flat");
    }
    return new Curve.Flat(definition.getFlat().getRate());
  }

  private static Position position(PositionDefinition position) {
    try {
      AnnuityTerms annuity = position.getAnnuity();
      QForwardTerms forward = position.getQForward();
      if ((annuity == null) == (forward == null)) {
        throw new PricingException("exactly one of annuity and qForward must be set");
      }
      return new Position(position.getId(), annuity != null ? annuity(annuity) : qForward(forward));
    } catch (PricingException | IllegalArgumentException e) {
      throw PricingException.inPosition(position.getId(), e);
    }
  }

  private static LifeAnnuity annuity(AnnuityTerms terms) {
    List<ModelPoint> points = new ArrayList<>();
    for (ModelPointTerms point : terms.getModelPoints()) {
      try {
        points.add(
            new ModelPoint(
                point.getPopulation(), point.getBirthYear(), point.getAmount(), point.getCount()));
      } catch (PricingException e) {
        throw new PricingException("in model point " + (points.size() + 1) + ", " + e.getMessage());
      }
    }
    return new LifeAnnuity(
        Direction.valueOf(terms.getDirection().name()),
        points,
        terms.getStartAge(),
        LifeAnnuity.Timing.valueOf(terms.getTiming().name()),
        terms.getEscalation(),
        terms.getCountYear());
  }

  private static QForward qForward(QForwardTerms terms) {
    return new QForward(
        Direction.valueOf(terms.getFixedLeg().name()),
        terms.getPopulation(),
        Grids.range(terms.getAges()),
        terms.getYear(),
        terms.getNotional(),
        terms.getFixedRate());
  }
}
