# One row of Zhu and Bauer's Table 4; halley.yaml has the commands. The points are percentages of 12.899, the expected index
# under this model. A curve of 0 leaves the payoff undiscounted, as the paper does.
name: call-spreads-gamma-gompertz
model: gamma-gompertz
curve: 0%
scenarios: 50_000

positions:
  - id: from-101-to-105
    call-spread: {direction: receive, population: USA.female, age: 70, expiry-year: 2032, payments: 25, index-rate: 3%,
                  attachment: 13.0280, exhaustion: 13.5440, notional: 1_000_000}
  - id: from-103-to-107
    call-spread: {direction: receive, population: USA.female, age: 70, expiry-year: 2032, payments: 25, index-rate: 3%,
                  attachment: 13.2860, exhaustion: 13.8019, notional: 1_000_000}
