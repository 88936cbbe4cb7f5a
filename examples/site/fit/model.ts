import { argmin } from 'autodiff-runtime';

export interface Point {
  x: number;
  y: number;
}

/** A damped oscillation. */
export function curve(parameters: number[], x: number): number {
  const [height, decay, frequency, phase] = parameters;
  return height * Math.exp(-decay * x) * Math.cos(frequency * x + phase);
}

/** Least squares, or the Cauchy loss, which outliers barely move. */
export function misfit(parameters: number[], points: Point[], robust: boolean) {
  let sum = 0;
  for (const { x, y } of points) {
    const square = (curve(parameters, x) - y) ** 2;
    sum += robust ? 0.05 * Math.log1p(square / 0.05) : square;
  }
  return sum / points.length;
}

export const bestFit = (guess: number[], points: Point[], robust: boolean, onProgress: () => boolean) =>
  argmin((parameters) => misfit(parameters, points, robust), guess, { tolerance: 1e-6, onProgress });
