// Derivatives of a trace that are themselves nodes of it, and so can be differentiated again.
import { dependentsOf, sourcesOf } from './graph.ts';
import { BLOCK, CONSTANT, type Formula, INPUT, NEGATE, operations, slopeOf, TIMES } from './operations.ts';
import { isZero } from './sweeps.ts';
import { type Block, range, type Trace } from './trace.ts';

type Apply = (code: number, a: number, b?: number) => number;

const tests = /* @__PURE__ */ new WeakMap<object, ReturnType<typeof slopeOf>>();

/** The node for a formula about `node`. A choice in it is made once and for all, as a branch of the program is. */
export function expand(trace: Trace, formula: Formula, node: number, apply: Apply): number {
  const a = trace.links[3 * node + 1], b = trace.links[3 * node + 2];
  if (typeof formula === 'number') return trace.constant(formula);
  if (typeof formula === 'string') return formula === 'x' ? a : formula === 'y' ? b : node;
  const [name, first, second, third] = formula, operation = operations.byName[name];
  if (name === '?:' || !operation) {
    const test = tests.get(formula) ?? tests.set(formula, slopeOf(name === '?:' ? first : formula)).get(formula)!;
    const outcome = test(trace.value(a), trace.value(b), trace.value(node));
    return name === '?:' ? expand(trace, (outcome ? second : third)!, node, apply) : trace.constant(outcome);
  }
  const x = expand(trace, first, node, apply), y = second === undefined ? 0 : expand(trace, second, node, apply);
  // The powers in the derivatives of a polynomial end here.
  return name === '**' && trace.code(y) === CONSTANT && trace.value(y) === 0 ? trace.constant(1) : apply(operation.code, x, y);
}

/** `weight` times the partial derivative of `node` by its operand `side`. */
function weighed(trace: Trace, weight: number, node: number, side: number): number {
  const formula = operations.byCode[trace.code(node)].partials[side];
  if (formula === 0 || formula === 1) return formula && weight;
  if (formula === -1) return trace.apply(NEGATE, weight);
  const partial = expand(trace, formula, node, (code, a, b) => trace.apply(code, a, b));
  return trace.code(weight) === CONSTANT && trace.value(weight) === 1 ? partial : trace.apply(TIMES, weight, partial);
}

/** The results of a new block. */
export function applied(trace: Trace, block: Block): number[] {
  const given = trace.values(block.inputs);
  return range(trace.block(block, isZero(given) ? undefined : block.apply(given)), block.size);
}

/** The tangents of `outputs`, where those of `variables` are the nodes `seeds`. In all of them, no node stands for zero. */
export function tangentNodes(trace: Trace, variables: number[], seeds: number[], outputs: number[]): number[] {
  const needed = sourcesOf(trace, outputs), tangents = new Int32Array(needed.length);
  variables.forEach((variable, i) => { if (variable) tangents[variable] = seeds[i]; });
  for (let node = 1; node < needed.length; node++) {
    const code = trace.code(node), a = trace.links[3 * node + 1], b = trace.links[3 * node + 2];
    if (!needed[node] || code <= INPUT) continue;
    if (code !== BLOCK) {
      const byA = tangents[a] && weighed(trace, tangents[a], node, 0);
      tangents[node] = trace.sum(byA, code > BLOCK && tangents[b] ? weighed(trace, tangents[b], node, 1) : 0);
    } else if (b === 0) {
      const inputs = Array.from(trace.blocks[a].inputs, (input) => tangents[input]);
      if (inputs.some(Boolean)) tangents.set(applied(trace, { ...trace.blocks[a], inputs }), node);
    }
  }
  return outputs.map((output) => tangents[output]);
}

/** The adjoints of `variables`, where those of `outputs` are the nodes `seeds`. */
export function adjointNodes(trace: Trace, variables: number[], seeds: number[], outputs: number[]): number[] {
  const varied = dependentsOf(trace, variables), adjoints = new Int32Array(varied.length);
  const add = (node: number, term: number): void => { if (varied[node]) adjoints[node] = trace.sum(adjoints[node], term); };
  outputs.forEach((output, i) => add(output, seeds[i]));
  for (let node = varied.length - 1; node > 0; node--) {
    const code = trace.code(node), a = trace.links[3 * node + 1], b = trace.links[3 * node + 2];
    if (code === BLOCK) {
      const block = trace.blocks[a], inputs = b === 0 ? adjoints.slice(node, node + block.size) : undefined;
      if (!inputs?.some(Boolean)) continue;
      const transposed = { inputs, size: block.inputs.length, apply: block.applyTransposed, applyTransposed: block.apply };
      applied(trace, transposed).forEach((term, i) => add(block.inputs[i], term));
    } else if (adjoints[node] && code > INPUT) {
      if (varied[a]) add(a, weighed(trace, adjoints[node], node, 0));
      if (varied[b] && code > BLOCK) add(b, weighed(trace, adjoints[node], node, 1));
    }
  }
  return variables.map((variable) => adjoints[variable]);
}

export const gradientNodes = (trace: Trace, variables: number[], output: number): number[] => adjointNodes(trace, variables, [trace.constant(1)], [output]);
