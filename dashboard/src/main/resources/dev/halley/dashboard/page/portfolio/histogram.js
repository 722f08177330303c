// Turns a distribution's 1st to 99th percentiles into the probabilities of equal bins.

/** The probability of at most x, straight between percentiles, with the outer 1% on each side left out. @param {number[]} sorted @param {number} x */
function below(sorted, x) {
  const next = sorted.findIndex((value) => value > x);
  if (next === 0) return 0;
  if (next < 0) return (sorted.length - 1) / 100;
  return (next - 1 + (x - sorted[next - 1]) / (sorted[next] - sorted[next - 1])) / 100;
}

/**
 * The bins are shared, have a round width, and are centred on its multiples.
 * @param {number[][]} distributions the percentiles of each, in any order
 * @param {number} most roughly how many bins
 */
export function histogram(distributions, most) {
  const reach = Math.max(...distributions.flat().map(Math.abs));
  const rough = (2 * reach) / most;
  const decade = 10 ** Math.floor(Math.log10(rough));
  const width = decade * ([1, 2, 2.5, 5].find((step) => step * decade >= rough) ?? 10);
  const half = Math.ceil(reach / width) + 1;
  const centres = Array.from({ length: 2 * half + 1 }, (_, i) => (i - half) * width);
  const shares = distributions.map((percentiles) => {
    const sorted = [...percentiles].sort((a, b) => a - b);
    return centres.map((centre) => below(sorted, centre + width / 2) - below(sorted, centre - width / 2));
  });
  return { width, centres, shares };
}
