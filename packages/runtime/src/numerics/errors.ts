import { refuse } from '../errors.ts';

const figures = (residual: number, iterations: number): string =>
  `the residual is ${Number(residual.toPrecision(3))} after ${iterations} iteration${iterations === 1 ? '' : 's'}`;

export function notConverged(site: string, what: string, residual: number, iterations: number): never {
  return refuse('not-converged', site, `${what} did not converge: ${figures(residual, iterations)}. `
    + 'Check that a solution exists, then start nearer to it, rescale the problem, or raise maxIterations or tolerance.');
}

export function singularJacobian(site: string, size: number, residual?: number, iterations?: number): never {
  const progress = residual === undefined ? '' : ` (${figures(residual, iterations ?? 0)})`;
  return refuse('singular-jacobian', site, `the ${size}×${size} Jacobian is singular, nearly so, or not finite${progress}. `
    + 'A solution has a derivative only where it is simple and isolated: remove redundant unknowns or equations, or regularise.');
}
