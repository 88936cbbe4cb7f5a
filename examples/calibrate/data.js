// Made-up reports, so that the fit can be held against the truth.
import { simulate } from './model.js';

export const NOISE = 0.05;

/** The reproduction number in each week: an outbreak, a lockdown, a second wave, and its decline. */
export const trueR = [
  2.2, 2.1, 1.8, 1.2, 0.8, 0.7, 0.7, 0.75, 0.8, 0.9, 1, 1.1, 1.25,
  1.4, 1.5, 1.5, 1.35, 1.15, 1, 0.9, 0.85, 0.8, 0.8, 0.85, 0.9, 0.95,
];

// Seeded, so that every run prints the same fit.
let seed = 2024;
const uniform = () => (seed = (seed * 48271) % 2147483647) / 2147483647;
const normal = () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());

const firstInfected = 100;
const reported = simulate(trueR.map(Math.log), firstInfected).map((cases) => cases * Math.exp(NOISE * normal()));
export const data = { firstInfected, reported };
