# An invented UK life insurer, in pounds. The policies, the contracts and the curve are not real.
#   ./halley value hmd/GBRTENW --portfolio examples/uk-life-insurer.yaml
name: uk-life-insurer
valuation-date: 2025-01-01
scenarios: 5000
risk-price: {method: wang, parameter: 0.2}

# The guaranteed annuity option needs a curve of this kind.
curve:
  name: gbp-example
  vasicek: {short-rate: 4.3%, mean-reversion: 0.15, long-term-rate: 4.2%, volatility: 1%}

positions:
  - id: escalating-annuities
    annuity:
      direction: pay
      frequency: monthly
      timing: arrears
      escalation: 3%
      model-points:
        - {population: GBRTENW.male, birth-year: 1945, amount: 5_200, count: 640}
        - {population: GBRTENW.male, birth-year: 1950, amount: 5_900, count: 980}
        - {population: GBRTENW.male, birth-year: 1955, amount: 6_400, count: 1_150}
        - {population: GBRTENW.female, birth-year: 1950, amount: 4_100, count: 820}
        - {population: GBRTENW.female, birth-year: 1955, amount: 4_700, count: 930}

  - id: endowments-at-65
    pure-endowment:
      direction: pay
      expiry-age: 65
      model-points:
        - {population: GBRTENW.male, birth-year: 1970, amount: 80_000, count: 500}

  - id: term-cover
    term-assurance:
      direction: pay
      expiry-year: 2040
      model-points:
        - {population: GBRTENW.male, birth-year: 1968, amount: 150_000, count: 900}
        - {population: GBRTENW.female, birth-year: 1970, amount: 120_000, count: 750}

  - id: guarantee-on-endowments
    guaranteed-annuity-option:
      direction: pay
      index: {population: GBRTENW.male, birth-year: 1970, start-year: 2025}
      expiry-year: 2035
      notional: 40_000_000
      guaranteed-rate: 8%

  - id: women-1955-bond
    longevity-bond:
      direction: receive
      index: {population: GBRTENW.female, birth-year: 1955, start-year: 2025}
      end-year: 2050
      notional: 6_000_000

  - id: men-tail-cover
    call-spread:
      direction: receive
      population: GBRTENW.male
      age: 80
      expiry-year: 2035
      payments: 25
      index-rate: 1.5%
      attachment: 8.0
      exhaustion: 9.0
      notional: 15_000_000
