// A one-factor LIBOR market model, stepped in logarithms under the spot measure.
// Forward rate i is fixed at time i * PERIOD and paid one period later.
export const PERIOD = 0.25;

/** A seeded stream of standard normal numbers, by the Box-Muller transform. */
class Normals {
  #state;

  constructor(seed) {
    this.#state = seed;
  }

  #uniform() {
    let bits = (this.#state = (this.#state + 0x9e3779b9) | 0);
    bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return (((bits ^ (bits >>> 16)) >>> 0) + 0.5) / 2 ** 32;
  }

  next() {
    return Math.sqrt(-2 * Math.log(this.#uniform())) * Math.cos(2 * Math.PI * this.#uniform());
  }
}

/** One path's discounted payoff from the right to pay `strike` over the periods from `expiry` up to `end`. */
function payoff({ rates: today, volatilities }, { expiry, end, strike }, normals) {
  const rates = Array.from(today);
  let account = 1;
  for (let n = 0; n < expiry; n++) {
    const shock = Math.sqrt(PERIOD) * normals.next();
    account *= 1 + PERIOD * rates[n];
    for (let i = n + 1, drift = 0; i < end; i++) {
      const sigma = volatilities[i], accrued = PERIOD * rates[i];
      drift += (sigma * accrued) / (1 + accrued);
      rates[i] *= Math.exp(sigma * ((drift - 0.5 * sigma) * PERIOD + shock));
    }
  }
  let bond = 1, swap = 0;
  for (let i = expiry; i < end; i++) {
    bond /= 1 + PERIOD * rates[i];
    swap += bond * PERIOD * (rates[i] - strike);
  }
  return Math.max(swap, 0) / account;
}

/** The Monte Carlo price of a swaption. A caplet is a swaption of one period. */
export function price(market, option, seed, paths) {
  const normals = new Normals(seed);
  let total = 0;
  /* @independent */
  for (let path = 0; path < paths; path++) total += payoff(market, option, normals);
  return total / paths;
}
