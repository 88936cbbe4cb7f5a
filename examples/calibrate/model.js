// An SIR epidemic whose reproduction number changes every week.
const POPULATION = 5e6, INFECTIOUS_DAYS = 5, STEPS_PER_DAY = 24;

/** New cases on each day. The parameters are logarithms, which keeps what they stand for positive. */
export function simulate(logR, firstInfected) {
  const cases = new Float64Array(7 * logR.length), dt = 1 / STEPS_PER_DAY;
  let susceptible = POPULATION - firstInfected, infected = firstInfected;
  for (let day = 0; day < cases.length; day++) {
    const contactRate = Math.exp(logR[Math.floor(day / 7)]) / INFECTIOUS_DAYS;
    for (let step = 0; step < STEPS_PER_DAY; step++) {
      const infections = (dt * contactRate * infected * susceptible) / POPULATION;
      susceptible -= infections;
      infected += infections - (dt * infected) / INFECTIOUS_DAYS;
      cases[day] += infections;
    }
  }
  return cases;
}

/**
 * The mean squared error of the logarithms of the daily cases.
 * @differentiable
 */
export function misfit(logR, { firstInfected, reported }) {
  const cases = simulate(logR, firstInfected);
  let sum = 0;
  for (let day = 0; day < cases.length; day++) sum += Math.log(cases[day] / reported[day]) ** 2;
  return sum / cases.length;
}
