// The types that rules write, and what every rule may assume about them:
//
//   number, small    a number of modest size; one in [-1, 1]
//   read, place      a number held somewhere; a place where one can be assigned
//   integer, index   a small whole number, not negative; one below 3
//   list, typed      an Array or Float64Array of at least three numbers; a `vector` is either
//   matrix           an Array of at least two vectors
//   record           { a, b, v: vector }, perhaps with a number `c` and a record `next`; an `instance` is one too
//   function         a function from a number to a number
//   simple, compound a statement without or with blocks of its own
//
// `vectorRef` and the like name an existing object; `freshVector` and the like make a new one. An existing object is
// stored only in a container that is `own`, which no argument or module variable can reach. That keeps the objects
// under the wrt arguments apart from the passive ones, as the contract asks.
import { arrays } from './arrays.js';
import { branches } from './branches.js';
import { classes } from './classes.js';
import { closures } from './closures.js';
import { collections } from './collections.js';
import { destructuring } from './destructuring.js';
import { exceptions } from './exceptions.js';
import { helpers } from './helpers.js';
import { loops } from './loops.js';
import { methods } from './methods.js';
import { numbers } from './numbers.js';
import { objects } from './objects.js';
import { state } from './state.js';
import { statements } from './statements.js';
import { sums } from './sums.js';

const rules = [
  numbers, statements, branches, loops, sums, exceptions, arrays, methods, objects,
  destructuring, collections, classes, closures, helpers, state,
].flat();

export const grammar = new Map(rules.map(({ type }) => [type, rules.filter((each) => each.type === type)]));
