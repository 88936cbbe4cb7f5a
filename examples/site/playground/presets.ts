const withSlope = (source: string): string => `import { grad } from 'autodiff-runtime';\n${source}\n\nexport const slope = grad(f);\n`;

export const PRESETS: Record<string, string> = {
  'A loop': withSlope(`
// The first terms of a triangle wave's Fourier series.
export function f(x: number): number {
  let sum = 0;
  for (let k = 1; k < 12; k += 2) {
    sum += Math.cos(k * x) / (k * k);
  }
  return sum;
}`),
  'Branches': withSlope(`
// The Huber loss. The branch taken is the one differentiated.
export function f(x: number): number {
  if (Math.abs(x) < 1.5) return 0.5 * x * x;
  return 1.5 * (Math.abs(x) - 0.75);
}`),
  'Arrays and closures': withSlope(`
const peaks = [
  { at: -2, height: 1 },
  { at: 0.5, height: 2 },
  { at: 2.5, height: -1 },
];

export function f(x: number): number {
  return peaks
    .map(({ at, height }) => height * Math.exp(-((x - at) ** 2)))
    .reduce((sum, term) => sum + term, 0);
}`),
  'A simulation': withSlope(`
// Where a pendulum is after two seconds, by where it started.
export function f(start: number): number {
  const state = { angle: start * 0.7, speed: 0 };
  for (let step = 0; step < 200; step++) {
    state.speed -= 0.01 * 9.81 * Math.sin(state.angle);
    state.angle += 0.01 * state.speed;
  }
  return state.angle;
}`),
  'Code that is refused': withSlope(`
// Text has no derivative, so this is an error and not a wrong slope.
export function f(x: number): number {
  return parseFloat(x.toFixed(2));
}`),
};
