# An invented US pension plan, in dollars. The members, the contracts and the curve are not real.
#   ./halley value hmd/USA --portfolio examples/us-pension-plan.yaml
name: us-pension-plan
valuation-date: 2025-01-01
scenarios: 5000
risk-price: {method: cost-of-capital, parameter: 6%}

curve:
  name: usd-example
  zero-rates: {1: 4.2%, 2: 4.25%, 5: 4.4%, 10: 4.6%, 20: 4.9%, 30: 4.8%}

positions:
  - id: retirees
    annuity:
      direction: pay
      frequency: monthly
      model-points: us-retirees.csv

  - id: deferred-members
    annuity:
      direction: pay
      frequency: monthly
      start-age: 65
      model-points:
        - {population: USA.male, birth-year: 1964, amount: 14_200, count: 310}
        - {population: USA.male, birth-year: 1969, amount: 10_900, count: 265}
        - {population: USA.female, birth-year: 1964, amount: 11_300, count: 280}
        - {population: USA.female, birth-year: 1969, amount: 9_100, count: 240}

  - id: men-75-79
    q-forward:
      fixed-leg: receive
      population: USA.male
      ages: 75-79
      year: 2034
      notional: 150_000_000
      fixed-rate: 0.04

  - id: women-1955-swap
    longevity-swap:
      fixed-leg: pay
      index: {population: USA.female, birth-year: 1955, start-year: 2025}
      notional: 12_000_000
      fixed-rates: [0.98,0.96,0.94,0.92,0.9,0.88,0.86,0.84,0.82,0.8,0.78,0.76,0.74,0.72,0.7]

  - id: men-1955-survival
    s-forward:
      fixed-leg: pay
      index: {population: USA.male, birth-year: 1955, start-year: 2025}
      end-year: 2040
      notional: 60_000_000
      fixed-rate: 0.55
