// Recovers an epidemic's weekly reproduction numbers from noisy daily case counts.
import { argmin, valueAndGrad } from 'autodiff-runtime';
import { finiteDifferences, microseconds } from './cost.js';
import { NOISE, data, trueR } from './data.js';
import { misfit } from './model.js';

const misfitAndGradient = valueAndGrad(misfit);

const columns = (...cells) => console.log(cells.map((cell) => String(cell).padStart(11)).join(''));

function fit(guess) {
  const show = ({ iteration, value, gradientNorm }) => columns(iteration, Math.sqrt(value).toFixed(4), gradientNorm.toExponential(1));
  const isShown = ({ iteration }) => iteration < 4 || iteration % 20 === 0;
  columns('iteration', 'rms error', 'gradient');
  let last;
  const fitted = argmin((logR) => misfit(logR, data), guess, { tolerance: 1e-6, onProgress: (progress) => { if (isShown((last = progress))) show(last); } });
  if (!isShown(last)) show(last);
  return fitted;
}

function showParameters(logR) {
  const fitted = logR.map(Math.exp);
  columns('week', 'true R', 'fitted R');
  fitted.forEach((r, week) => columns(week + 1, trueR[week].toFixed(2), r.toFixed(2), `   ${'█'.repeat(Math.round(15 * r))}`.padEnd(11)));
  const worst = Math.max(...fitted.map((r, week) => Math.abs(r / trueR[week] - 1)));
  console.log(`\nEvery fitted R is within ${(100 * worst).toFixed(1)}% of the truth.`);
}

function showCost(logR) {
  const f = (x) => misfit(x, data);
  const calls = {
    'the misfit alone': () => f(logR),
    'compiled gradient': () => misfitAndGradient(logR, data),
    'finite differences': () => finiteDifferences(f, logR),
  };
  const times = Object.values(calls).map(microseconds), [alone, compiled, differenced] = times;
  Object.keys(calls).forEach((name, i) => columns(`  ${name}`.padEnd(20), `${times[i].toFixed(0)} µs`, `${(times[i] / alone).toFixed(1)}×`));

  const [, gradient] = misfitAndGradient(logR, data), estimate = finiteDifferences(f, logR);
  const gap = Math.hypot(...gradient.map((v, i) => v - estimate[i])) / Math.hypot(...gradient);
  console.log(`\nFinite differences take ${(differenced / compiled).toFixed(1)} times as long, and differ from the compiled gradient by ${gap.toExponential(0)} of its length.`);
}

const guess = new Float64Array(trueR.length).fill(Math.log(1.1));

console.log(`Fitting an epidemic's ${trueR.length} weekly reproduction numbers to ${data.reported.length} days of cases with ${100 * NOISE}% noise.\n`);
const fitted = fit(guess);
console.log('\nRecovered parameters\n');
showParameters(fitted);
console.log('\nCost of one gradient\n');
showCost(guess);
