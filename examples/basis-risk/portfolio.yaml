# An invented book of Danish pensions, hedged on a Swedish survivor index.
#   ./halley value hmd/DNK hmd/SWE --config examples/basis-risk/halley.yaml --portfolio examples/basis-risk/portfolio.yaml
# Put DNK.male in the hedge's index to see what the basis costs.
name: danish-book-swedish-hedge
model: gp@nordic
curve: 2.5%

positions:
  - id: pensions
    annuity:
      direction: pay
      model-points:
        - {population: DNK.male, birth-year: 1955, amount: 120_000, count: 1_000}

  - id: swedish-index-bond
    longevity-bond:
      direction: receive
      index: {population: SWE.male, birth-year: 1955, start-year: 2025}
      end-year: 2060
      notional: 120_000_000
