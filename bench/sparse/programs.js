// Each program is a function `f`, its matrix `d`, and `at(size)`, which gives their arguments. A Hessian is checked by its `gradient`.
import { grad, hessian, jacobian, sparseHessian, sparseJacobian } from 'autodiff-runtime';

const wave = (length, offset = 0) => Float64Array.from({ length }, (_, i) => offset + 0.3 * Math.sin(1.7 * i + 1));

function fitResiduals([a, b, c, d, e, omega, phase, level], times, readings) {
  const residuals = new Float64Array(times.length);
  for (let i = 0; i < times.length; i++) {
    const t = times[i];
    residuals[i] = a * Math.exp(-b * t) + c * Math.exp(-d * t) + e * Math.sin(omega * t + phase) + level - readings[i];
  }
  return residuals;
}

/** The five-point Laplacian on an n × n grid, with zeros around it. */
function laplacian(u, n, i, j) {
  const k = i * n + j;
  return (i > 0 ? u[k - n] : 0) + (j > 0 ? u[k - 1] : 0) + (j < n - 1 ? u[k + 1] : 0) + (i < n - 1 ? u[k + n] : 0) - 4 * u[k];
}

function bratu(u, n) {
  const residuals = new Float64Array(n * n), source = 6 / (n + 1) ** 2;
  for (let i = 0; i < n; i++) for (let j = 0; j < n; j++) residuals[i * n + j] = laplacian(u, n, i, j) + source * Math.exp(u[i * n + j]);
  return residuals;
}

/** With no function of Math in it, this is about the cheapest stencil, and so has the worst ratio. */
function quadratic(u, n) {
  const residuals = new Float64Array(n * n);
  for (let i = 0; i < n; i++) for (let j = 0; j < n; j++) residuals[i * n + j] = laplacian(u, n, i, j) + u[i * n + j] ** 2;
  return residuals;
}

/** The area of a surface over an n × n grid. */
function area(u, n) {
  let sum = 0;
  for (let i = 0; i < n - 1; i++) {
    for (let k = i * n; k < (i + 1) * n - 1; k++) sum += Math.sqrt(1 + (u[k + 1] - u[k]) ** 2 + (u[k + n] - u[k]) ** 2);
  }
  return sum;
}

const grid = (n) => [wave(n * n), n];

export const programs = {
  fit: { f: fitResiduals, d: jacobian(fitResiduals), at: (count) => [[...wave(8, 1)], wave(count, 2), wave(count)] },
  bratu: { f: bratu, d: sparseJacobian(bratu), at: grid },
  quadratic: { f: quadratic, d: sparseJacobian(quadratic), at: grid },
  area: { f: area, d: sparseHessian(area), gradient: grad(area), at: grid },
  'dense-area': { f: area, d: hessian(area), gradient: grad(area), at: grid },
};
