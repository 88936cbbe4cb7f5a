import { refuse } from '../errors.ts';

export const lacksOrder = (site: string, name: string, order: number): never =>
  refuse('lacks-order', site, `${name} is only known at run time, and its tag gives it no more than gradients and tangents. `
    + `Tag it /* @differentiable order=${Math.max(order, 2)} */, or name it where the operator is called.`);

export const ruleLacksOrder = (site: string, name: string, part: string, order: number): never =>
  refuse('lacks-order', site, `a derivative of order ${order} needs that of the rule of ${name}, whose ${part} is not in view. `
    + `Tag that /* @differentiable order=${order} */, or write it out in a const f = withRule(…) and call f by name.`);
