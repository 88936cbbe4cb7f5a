import { refuse } from '../errors.ts';

export const thrownInside = (site: string, cause: unknown): never =>
  refuse('thrown-through', site, `this operator or solver threw (${cause}), so a catch cannot resume the derivative around it. Catch inside the function that it is given.`);

export const twoDerivatives = (site: string): never =>
  refuse('shared-write', site, 'the wrt arguments of this call reach one object in two ways, of which only one carries the outer derivative. Pass a copy for the other.');
