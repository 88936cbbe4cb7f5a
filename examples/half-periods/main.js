// A Taylor integrator finds the first positive zero of y, where x′ = −y^(2j−1) and y′ = x^(2k−1), from (1, 0).
import { findRoot, odeTaylor } from 'autodiff-runtime';

const ORDER = 24, ERROR = 1e-16;

const seriesAt = odeTaylor(([x, y], j, k) => [-(y ** (2 * j - 1)), x ** (2 * k - 1)], { order: ORDER });

const summed = (series, t) => series.reduceRight(([x, y], term) => [term[0] + t * x, term[1] + t * y]);

/** The longest step over which the last terms stay below the error. Symmetry can make several of them zero. */
const stepFor = (series) => Math.min(...series.slice(-8).map((term, i) => (ERROR / Math.hypot(...term)) ** (1 / (ORDER - 7 + i))));

function halfPeriod(j, k) {
  for (let time = 0, state = [1, 0]; ;) {
    const series = seriesAt(state, j, k), step = stepFor(series);
    state = summed(series, step);
    if (state[1] <= 0) return time + findRoot((t) => summed(series, t)[1], step);
    time += step;
  }
}

export const table = [1, 2, 3].map((j) => [1, 2, 3].map((k) => halfPeriod(j, k)));

console.log(['j \\ k', 1, 2, 3].map((title) => String(title).padEnd(14)).join('').trimEnd());
table.forEach((row, j) => console.log(String(j + 1).padEnd(14) + row.map((time) => time.toFixed(10)).join('  ')));
