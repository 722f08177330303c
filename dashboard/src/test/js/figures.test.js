// The arithmetic that the page does itself, against values worked out by hand.
import assert from "node:assert/strict";
import { test } from "node:test";
import {
  fixed,
  money,
  percent,
  signed,
  significant,
} from "../../main/resources/dev/halley/dashboard/page/core/format.js";
import { explain } from "../../main/resources/dev/halley/dashboard/page/portfolio/explanation.js";
import { histogram } from "../../main/resources/dev/halley/dashboard/page/portfolio/histogram.js";
import { measuredSince } from "../../main/resources/dev/halley/dashboard/page/portfolio/since.js";
import { devianceResidual, improvement, rate } from "../../main/resources/dev/halley/dashboard/page/track/series.js";
import { vectors } from "../../main/resources/dev/halley/dashboard/page/track/vectors.js";

const near = (actual, expected) => assert.ok(Math.abs(actual - expected) < 1e-9, `${actual} is not ${expected}`);

test("numbers have units, a true minus, no negative zero, and a dash if absent", () => {
  assert.deepEqual([254_321_000, -1_250, 3.2e9, 999_990, 12.4, 0, null].map(money), [
    "254.3m",
    "−1,250",
    "3.200bn",
    "1.000m",
    "12",
    "0",
    "–",
  ]);
  assert.deepEqual(
    [signed(5000), signed(-0), signed(null), fixed(-0.001, 1), percent(-1e-9), significant(-1.5e-7)],
    ["+5,000", "0", "–", "0.0", "0.0%", "−1.5e-7"],
  );
});

const figures = (value, parts) => ({
  presentValue: { value },
  change: parts && { total: Object.values(parts).reduce((a, b) => a + b, 0), ...parts },
});
const valuation = (liabilities, hedges, total) => ({
  liabilities,
  hedges,
  total,
  valuationDate: "2021-01-01",
  calibrations: [{ cause: "NEW_DATA", lastYear: 2020 }],
  curve: { name: "flat", version: 2 },
  portfolio: { version: 1 },
});

test("a present value that falls further below zero is a liability that rose", () => {
  const moved = valuation(
    figures(-104e6, { timePassing: 1e6, newData: -5e6 }),
    figures(3e6, { newData: 3e6 }),
    figures(-101e6, { timePassing: 1e6, newData: -2e6 }),
  );
  assert.deepEqual(explain(moved), {
    headline: "The net liability rose by 1.000m (1.00%), to 101.0m.",
    detail:
      "New data up to 2020 added 2.000m. Moving the date to 1 Jan 2021 (interest earned, less payments made) took off 1.000m. " +
      "Mortality alone raised the liabilities by 5.000m; the hedges gained 3.000m, which offset 60% of that.",
  });
});

test("a portfolio of hedges alone keeps its sign, and a first valuation has no change", () => {
  const hedges = figures(900, { curve: -100 });
  assert.equal(
    explain(valuation(figures(0, {}), hedges, hedges)).headline,
    "The net value fell by 100 (10.00%), to 900.",
  );
  assert.equal(explain(valuation(figures(-5e3), figures(0), figures(-5e3))).headline, "The net liability is 5,000.");
});

test("the change since an earlier valuation sums the steps after it, and needs them all", () => {
  const step = (sequence, net, gross) => ({
    sequence,
    change: { total: net, refit: net },
    liabilitiesChange: { total: gross, refit: gross },
  });
  const steps = [step(5, 1000, 1000), step(4, -1, -3), step(3, -20, -50), step(2, 1000, 1000)];
  const { liabilities, hedges, total } = measuredSince({ sequence: 4 }, steps, 2);
  assert.deepEqual([liabilities.change.refit, hedges.change.refit, total.change.total], [-53, 32, -21]);
  assert.deepEqual([measuredSince({ sequence: 4 }, steps, 0), measuredSince({ sequence: 4 }, steps, 4)], [null, null]);
});

test("a uniform distribution fills its bins evenly, and a certain value fills one", () => {
  const uniform = Array.from({ length: 99 }, (_, i) => 49 - i);
  const { width, centres, shares } = histogram([uniform, uniform.map(() => 0)], 10);
  assert.equal(width, 10);
  near(shares[0][centres.indexOf(-20)], 0.1);
  near(shares[0][centres.indexOf(50)], 0.04);
  near(
    shares[0].reduce((a, b) => a + b),
    0.98,
  );
  near(shares[1][centres.indexOf(0)], 0.98);
});

test("cells are found by year and age, though observations start before the surface", () => {
  const surface = {
    ages: { first: 60, last: 61 },
    years: { first: 2000, last: 2001 },
    projectedYears: { first: 2001, last: 2001 },
    mx: [
      [0.01, 0.02],
      [0.009, 0.019],
    ],
    bands: [{ level: 0.975, mx: [[0.0095, 0.021]] }],
    observed: {
      years: { first: 1999, last: 2000 },
      mx: [
        [0.5, 0.5],
        [null, 0.024],
      ],
      deaths: [
        [1, 1],
        [null, 120],
      ],
    },
  };
  near(improvement(surface, 2001, 61), 0.05);
  // 120 deaths where 100 were fitted.
  near(devianceResidual(surface, 2000, 61), Math.sqrt(2 * (120 * Math.log(1.2) - 20)));
  near(rate(surface, 61).bands[0].at(2001), 21);
  assert.deepEqual(
    [improvement(surface, 2000, 60), devianceResidual(surface, 2000, 60), rate(surface, 61).bands[0].at(2000)],
    [null, null, null],
  );
});

test("a state that grows by a row a year stands for its last row, also once it is too long to be sent whole", () => {
  const step = (last, path) => ({
    fitSequence: 1,
    years: { last },
    state: [
      { name: "path", values: [], tail: [], ...path },
      { name: "mean", size: 2, values: [last, 0], tail: [] },
      { name: "covariance", size: 400, values: [], tail: [1] },
    ],
  });
  const steps = [step(2001, { size: 6, tail: [4, 5, 6] }), step(2000, { size: 4, values: [1, 2, 3, 4] })];
  const firstEntries = vectors(steps, "state").map(({ name, size, at }) => [
    name,
    size,
    steps.map((one) => at(one, 1)),
  ]);
  assert.deepEqual(firstEntries, [
    ["path", 2, [5, 3]],
    ["mean", 2, [2001, 2000]],
  ]);
});
