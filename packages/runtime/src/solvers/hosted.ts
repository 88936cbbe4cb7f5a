// The solvers, as differentiated code calls them: they iterate with no derivatives, and then trace one call at the solution.
import { recall, record } from '../checkpoints/replay.ts';
import { type HostSite, type Job, LIST, OPTIONS } from '../hosted/host.ts';
import { hostedKernels } from '../hosted/kernels.ts';
import { innerSweep } from '../hosted/region.ts';
import { attach } from '../kernels.ts';
import type { Sweep } from '../sweep.ts';
import { nodesLike, scalarOf } from '../trace/call.ts';
import { SUBTRACT } from '../trace/operations.ts';
import { jacobianOf } from '../trace/sweeps.ts';
import { gradientNodes } from '../trace/symbolic.ts';
import { Trace } from '../trace/trace.ts';
import { resolve, unknowable } from './implicit.ts';
import type { ArgminOptions } from './options.ts';
import { checkedOptions, limitOf, lineariser, minimumOf, Problem, rootOf, traceAt, type Tracer } from './problem.ts';

type Options = ArgminOptions<unknown>;

/** A solution, and how far to trust it: one that the built-in method did not finish is checked. */
interface Found {
  x: Float64Array;
  doubt?: { what: string; iterations: number };
}

interface Method {
  name: string;
  options: string[];
  /** How many times its equations differentiate the function. */
  order: number;
  solve(problem: Problem, options: Options, tracer: Tracer, newSweep: () => Sweep): Found;
  residuals(problem: Problem, sweep: Sweep, call: ReturnType<typeof traceAt>): number[];
}

/** A call that adds no derivative of its own. */
function hostCall(job: Job): [unknown, unknown] {
  const region = job.open(0, []), [value, shadow] = job.trace(region.sweep, job.list, region.shadows[LIST]);
  return [value, region.close(value, shadow)];
}

/** The solver may differentiate the function that it is given, by its argument. */
function byOpaque(job: Job, problem: Problem, solver: NonNullable<Options['solver']>): Found {
  let iterations = 0;
  const trace: HostSite['trace'] = (sweep, _f, _self, list, _df, _dself, shadow) => {
    iterations++;
    return job.trace(Object.assign(sweep, { active: sweep.active | job.outer.active, replay: job.outer.replay }), list, shadow);
  };
  const fn = attach((point: unknown) => (iterations++, problem.call(point) as number), hostedKernels({ at: { site: problem.site, operation: hostCall, trace } }));
  const x = problem.flatten(solver(fn, job.list[0]), 'the result of the solver');
  return { x, doubt: { what: 'the solver', iterations } };
}

/** Code without source must not run twice, so a checkpointed loop logs what it found, and how far the calls that it made went. */
function once(sweep: Sweep, find: () => Found): Found {
  const { replay } = sweep;
  if (!replay) return find();
  if (replay.finals) {
    const [found, births, position] = recall(sweep) as [Found, number, number];
    Object.assign(replay, { births, position });
    return found;
  }
  const entry = record(sweep, [] as unknown[]), found = find();
  entry.push(found, replay.births, replay.log.length);
  return found;
}

function solved(job: Job, method: Method): [unknown, unknown] {
  const { list: [x0], outer, at: { site } } = job, options = checkedOptions(method.name, job.frame[OPTIONS] as Options, 'derivative', ...method.options), { solver } = options;
  const plain = innerSweep(outer), problem = new Problem(x0, site, (x) => job.plain([x], plain), (twins) => job.born(twins));
  const find = (): Found => (solver ? byOpaque(job, problem, solver)
    : method.solve(problem, options, (sweep, x, shadow) => job.trace(sweep, [x], [shadow]), () => innerSweep(outer, new Trace(1))));
  const { x, doubt } = solver || options.onProgress ? once(outer, find) : find();
  if (job.mode === 'plain') return (problem.call(problem.point(x)), [problem.point(x), undefined]);

  const region = job.open(method.order), { trace, sweep } = region, start = trace.size;
  const call = traceAt(problem, (inner, point, shadow) => job.trace(inner, [point], [shadow], region), sweep, x), residuals = method.residuals(problem, sweep, call);
  // What the function both reads and writes has been changed by calls that were not traced.
  const stale = region.overwritten(), unknown = stale.length && unknowable(trace, start, site), replaced = new Map(stale.map((node) => [node, unknown]));
  const settle = resolve({ trace, start, unknowns: call.unknowns, residuals, replaced, limits: options.derivative ?? {}, site }, region.outerOrder, doubt);
  const value = problem.point(x);
  return [value, region.close(value, problem.shape.shadows(call.unknowns)[0], settle)];
}

export const hostFixedPoint = (job: Job): [unknown, unknown] => solved(job, {
  name: 'fixedPoint', options: [], order: 0,
  solve: (problem, options) => ({ x: limitOf(problem, options) }),
  residuals(problem, sweep, { value, shadow, unknowns }) {
    const { shape, site } = problem, trace = sweep.trace!, name = 'the result of the step', next = problem.flatten(value, name);
    const nodes = nodesLike(sweep, shape, [value], [shadow], site, () => name);
    return unknowns.map((unknown, i) => trace.apply(SUBTRACT, trace.operand(next[i], nodes[i]), unknown));
  },
});

export const hostFindRoot = (job: Job): [unknown, unknown] => solved(job, {
  name: 'findRoot', options: ['solver'], order: 0,
  solve: (problem, options, tracer, newSweep) => ({ x: rootOf(problem, lineariser(problem, tracer, newSweep), options) }),
  residuals: (problem, { trace }, { outputs }) => Array.from(problem.counted(outputs.shape).numbers(), (value, i) => trace!.operand(value, outputs.nodes[i])),
});

export const hostArgmin = (job: Job): [unknown, unknown] => solved(job, {
  name: 'argmin', options: ['solver', 'onProgress'], order: 1,
  solve(problem, options, tracer, newSweep) {
    let iterations = 0;
    const { x, stopped } = minimumOf(problem, (point) => {
      const sweep = newSweep(), call = traceAt(problem, tracer, sweep, point);
      iterations++;
      return [call.value, jacobianOf(sweep.trace!, call.unknowns, [scalarOf(call, problem.site)]).applyTransposed([1])];
    }, options);
    return { x, doubt: stopped ? { what: 'argmin, which was stopped,', iterations } : undefined };
  },
  residuals: ({ site }, { trace }, call) => gradientNodes(trace!, call.unknowns, scalarOf(call, site)),
});
