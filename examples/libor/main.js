// Monte Carlo Greeks in the LIBOR market model. This module is also the pool's worker, so one build serves both.
import { availableParallelism } from 'node:os';
import { peakTapeBytes, valueAndGrad } from 'autodiff-runtime';
import { Piscina } from 'piscina';
import { microseconds } from '../calibrate/cost.js';
import { black } from './black.js';
import { PERIOD, price } from './model.js';

const RATES = 40, BATCHES = 32, PATHS = 2000, BASIS_POINTS = 1e4;
const CAPLET = { expiry: 20, end: 21, strike: 0.04 }, SWAPTION = { expiry: 20, end: RATES, strike: 0.045 };

const curve = (first, last) => Float64Array.from({ length: RATES }, (_, i) => first + ((last - first) * i) / (RATES - 1));
const market = { rates: curve(0.03, 0.05), volatilities: curve(0.25, 0.15) };

const priceAndGreeks = valueAndGrad(price);

/** What a worker does. Each batch has its own seed, so the results do not depend on the number of threads. */
export const batch = ({ option, seed }) => priceAndGreeks(market, option, seed, PATHS);

const columns = (label, ...cells) => console.log(label.padEnd(22) + cells.map((cell) => cell.padStart(18)).join(''));
const sum = (numbers) => numbers.reduce((a, b) => a + b, 0);

// In basis points of the notional: a delta for a move of one basis point, and a vega for one of a percentage point.
const premium = ([value]) => BASIS_POINTS * value;
const delta = (from, to) => ([, { rates }]) => sum(rates.subarray(from, to));
const vega = (from, to) => ([, { volatilities }]) => (BASIS_POINTS / 100) * sum(volatilities.subarray(from, to));

/** The mean of one figure over the batches, and its standard error. */
function estimate(batches, figure) {
  const samples = batches.map(figure), mean = sum(samples) / BATCHES;
  const error = Math.sqrt(sum(samples.map((sample) => (sample - mean) ** 2)) / (BATCHES * (BATCHES - 1)));
  return { mean, error, text: `${mean.toFixed(4)} ± ${error.toFixed(4)}` };
}

function checkCaplet(batches) {
  const exact = valueAndGrad(black)(market, CAPLET), { expiry, end } = CAPLET;
  const figures = { price: premium, 'delta, own rate': delta(expiry, end), 'delta, earlier rates': delta(0, expiry), vega: vega(expiry, end) };
  columns('Caplet, 5 years', 'Monte Carlo', 'Black');
  for (const [label, figure] of Object.entries(figures)) {
    const { mean, error, text } = estimate(batches, figure);
    columns(`  ${label}`, text, figure(exact).toFixed(4));
    if (!(Math.abs(mean - figure(exact)) < 4 * error)) throw new Error(`The caplet's ${label} disagrees with Black's formula.`);
  }
  console.log('Each is within four standard errors of the formula.\n');
}

function showSwaption(batches) {
  console.log(`Swaption, 5 into 5 years: ${estimate(batches, premium).text}`);
  columns('  rates of year', 'delta', 'vega');
  for (let year = 1; year <= RATES * PERIOD; year++) {
    columns(`  ${year}`, ...[delta, vega].map((greek) => estimate(batches, greek((year - 1) / PERIOD, year / PERIOD)).text));
  }
}

function showCost() {
  const greeks = () => batch({ option: SWAPTION, seed: 1 }), alone = microseconds(() => price(market, SWAPTION, 1, PATHS));
  const row = (label, time, bytes) => columns(label, `${(time / 1000).toFixed(1)} ms`, `${(time / alone).toFixed(1)}×`, `${(bytes / 1000).toFixed(1)} kB`);
  console.log(`\nCost of ${PATHS} paths of the swaption, on one thread`);
  row('  the price alone', alone, market.rates.byteLength);
  row(`  with ${2 * RATES} Greeks`, microseconds(greeks), peakTapeBytes(greeks));
  console.log(`Memory is one path's rates for the price, and the peak tape for the Greeks.`);
}

async function main() {
  const threads = Math.min(availableParallelism(), 8), start = performance.now();
  const pool = new Piscina({ filename: import.meta.url, name: 'batch', minThreads: threads, maxThreads: threads });
  const simulate = (option) => Promise.all(Array.from({ length: BATCHES }, (_, seed) => pool.run({ option, seed })));
  const [caplet, swaption] = await Promise.all([CAPLET, SWAPTION].map(simulate)).finally(() => pool.destroy());
  console.log(`${BATCHES * PATHS} paths for each option, on ${threads} threads, in ${((performance.now() - start) / 1000).toFixed(1)} s.`);
  console.log('Figures are in basis points: deltas for a move of 0.01%, and vegas for one of 1%.\n');
  checkCaplet(caplet);
  showSwaption(swaption);
  showCost();
}

if (!Piscina.isWorkerThread) await main();
