// Recovers α and β from temperatures in a rod: (k·T^α·T′)′ = 0 on [0, 1], with T(0) = 1, T(1) = 0.1, and k = 1 left of ½ and β right of it.
import { argmin, findRoot } from 'autodiff-runtime';

const CELLS = 20, LEFT = 1, RIGHT = 0.1;

const positions = Array.from({ length: CELLS - 1 }, (_, i) => (i + 1) / CELLS);

/** The exact solution: T^(α + 1) is linear on each half, and the flux is the same in both. */
function exact(x, alpha, beta) {
  const share = (x < 0.5 ? x : 0.5 + (x - 0.5) / beta) / (0.5 + 0.5 / beta), power = alpha + 1;
  return (LEFT ** power + share * (RIGHT ** power - LEFT ** power)) ** (1 / power);
}

/** The temperatures at which as much heat leaves each inner node as enters it. */
function steadyState(alpha, beta) {
  return findRoot((inner) => {
    const T = [LEFT, ...inner, RIGHT], flux = (i) => (i < CELLS / 2 ? 1 : beta) * (T[i] ** (alpha + 1) - T[i + 1] ** (alpha + 1));
    return inner.map((_, i) => flux(i) - flux(i + 1));
  }, positions.map((x) => LEFT + x * (RIGHT - LEFT)));
}

const measured = positions.map((x) => exact(x, 2.5, 10));

// The unknown is log β, so that no trial step makes β negative.
const misfit = ({ alpha, logBeta }) => steadyState(alpha, Math.exp(logBeta)).reduce((sum, T, i) => sum + (T - measured[i]) ** 2, 0);

function show({ iteration, x, value }) {
  console.log(`${String(iteration).padStart(3)}  α = ${x.alpha.toFixed(6)}  β = ${Math.exp(x.logBeta).toFixed(6).padStart(9)}  misfit ${value.toExponential(1)}`);
}

const best = argmin(misfit, { alpha: 0.5, logBeta: Math.log(1.5) }, { tolerance: 1e-10, onProgress: show });

export const alpha = best.alpha, beta = Math.exp(best.logBeta);
