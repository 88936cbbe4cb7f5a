import { refuse } from '../errors.ts';

export const notRepeatable = (site: string): never =>
  refuse('not-repeatable', site, 'a sparse derivative calls the function several times, and it gave two different values. '
    + 'Pass the object whose getter or iterator has an effect as an argument, and it will be called once.');
