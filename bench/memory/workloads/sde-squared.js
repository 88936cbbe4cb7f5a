// The adjoint of the sum is not known until the loop has ended, so the paths must run again.
import { f as mean } from './sde.js';

export { at } from './sde.js';
export const f = (p, noise) => mean(p, noise) ** 2;
