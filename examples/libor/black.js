import { PERIOD } from './model.js';

/** The normal distribution function by its power series, which is exact to rounding for |x| < 5. */
function normal(x) {
  let sum = 0;
  for (let k = 1, term = x; k < 200; k += 2, term *= (x * x) / k) sum += term;
  return 0.5 + (sum * Math.exp(-0.5 * x * x)) / Math.sqrt(2 * Math.PI);
}

/** Black's formula for the price of a caplet. */
export function black({ rates, volatilities }, { expiry, strike }) {
  const forward = rates[expiry], spread = volatilities[expiry] * Math.sqrt(expiry * PERIOD);
  const d = Math.log(forward / strike) / spread + 0.5 * spread;
  const bond = rates.slice(0, expiry + 1).reduce((product, rate) => product / (1 + PERIOD * rate), 1);
  return PERIOD * bond * (forward * normal(d) - strike * normal(d - spread));
}
