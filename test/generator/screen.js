// Runs a program with its arithmetic watched, to see that it is one the compiler can fairly be judged on. The grammar
// makes that likely; this makes it certain, and keeps the shrinker from trading a real fault for a broken program.
import { runInThisContext } from 'node:vm';
import { freeNames, nodesOf, parse } from './syntax.js';
import { describe, isObject, moved, numbersIn, objectsUnder, scribble, wrtOf } from './values.js';

const MAX_MAGNITUDE = 1e3;
const MAX_INTEGER = 1e5;
const MAX_OPERATIONS = 100_000;
const TIMEOUT_MS = 1000;
const ARITHMETIC = new Set(['+', '-', '*', '/', '%', '**', '<', '>', '<=', '>=']);
const SINGULAR_AT_ZERO = new Set(['sqrt', 'cbrt']);

/** The [check, expression] pairs that `node` calls for. */
function checksOf(node) {
  if (node.type === 'BinaryExpression' && ARITHMETIC.has(node.operator)) return [['result', node], ['number', node.left], ['number', node.right]];
  if (node.type === 'AssignmentExpression' || node.type === 'UpdateExpression') return [['result', node]];
  if (node.type === 'WhileStatement' || node.type === 'DoWhileStatement' || node.type === 'ForStatement') return node.test ? [['result', node.test]] : [];
  if (node.type !== 'CallExpression') return [];
  const operands = node.callee.object?.name === 'Math' ? node.arguments.filter(({ type }) => type !== 'SpreadElement') : [];
  return [['result', node], ...operands.map((operand) => [SINGULAR_AT_ZERO.has(node.callee.property.name) ? 'nonzero' : 'number', operand])];
}

function instrument(source, ast) {
  const before = [], after = [];
  for (const [check, { start, end }] of nodesOf(ast).flatMap(checksOf)) {
    before[start] = `${before[start] ?? ''} $watch.${check}((`;
    after[end] = `${after[end] ?? ''}))`;
  }
  const text = source.split('').map((character, i) => `${after[i] ?? ''}${before[i] ?? ''}${character}`).join('');
  return `($watch) => { 'use strict';\n${text.replace(/^ *export /gm, '')}\nreturn { f, at, state }; }`;
}

/** Remembers its first complaint, because the program may catch what it throws. */
class Watch {
  operations = 0;
  complaint = undefined;

  require(holds, complaint) {
    if (holds) return;
    this.complaint ??= complaint;
    throw new Error(complaint);
  }

  result(value) {
    this.require(++this.operations < MAX_OPERATIONS, 'too much work');
    if (typeof value === 'number') {
      this.require(!Number.isNaN(value), 'NaN');
      this.require(Math.abs(value) < (Number.isInteger(value) ? MAX_INTEGER : MAX_MAGNITUDE), 'too large');
    }
    return value;
  }

  number(value) {
    this.require(typeof value === 'number', 'an operand is not a number');
    return this.result(value);
  }

  nonzero(value) {
    this.require(value !== 0, 'an infinite slope');
    return this.number(value);
  }
}

function exercise({ f, at, state }, wrt, watch) {
  const call = (args) => {
    const active = wrtOf(args, wrt), passive = args.filter((_, i) => ![wrt].flat().includes(i));
    const apart = () => {
      const reached = objectsUnder(active);
      watch.require(![...objectsUnder([passive, state()])].some((each) => reached.has(each)), 'an object is reachable both ways');
    };
    watch.require(active.every((each) => typeof each === 'number' || isObject(each)) && numbersIn(active).length > 0, 'nothing to differentiate');
    apart();
    const value = watch.number(f(...args));
    apart();
    return describe([value, args, state()]);
  };
  watch.require([wrt].flat().every((index) => index < f.length), 'wrt is not a parameter');
  const first = call(at());
  call(moved(at(), wrt, (number) => number + 1e-6));
  scribble(state());
  watch.require(call(at()) === first, 'at() does not reset the module');
}

/** Why the program is unfit, or undefined if it is fit. */
export function objection({ source, wrt }) {
  const watch = new Watch();
  let ast, unbound;
  try {
    ast = parse(source);
    unbound = freeNames(ast).find((name) => !(name in globalThis));
  } catch {
    return 'does not parse';
  }
  if (unbound) return `${unbound} is not defined`;
  try {
    const load = runInThisContext(instrument(source, ast));
    // Only a script can be given a time limit.
    globalThis.screenedCall = () => exercise(load(watch), wrt, watch);
    runInThisContext('screenedCall()', { timeout: TIMEOUT_MS });
  } catch (error) {
    return watch.complaint ?? `threw ${error?.message ?? error}`;
  } finally {
    delete globalThis.screenedCall;
  }
  return watch.complaint;
}
