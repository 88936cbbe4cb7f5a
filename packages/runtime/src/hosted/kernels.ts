// Companions for a function that the run makes, such as the gradient of one that it was handed. Each mode is one hosted call.
import { callReverse } from '../calls.ts';
import { attach, companionsOf, FIRST, type Frame, type Kernels } from '../kernels.ts';
import { keep } from '../shadows/create.ts';
import type { Sweep } from '../sweep.ts';
import { callTraced, traceable } from '../trace/linked.ts';
import { type AnyFunction, isObject } from '../values.ts';
import { EXTRA, host, type HostSite, LIST } from './host.ts';
import { hostGrad, hostHessian, hostHvp, hostJacobian, hostJvp, hostOdeTaylor, hostTaylor, hostValueAndGrad, takesDirection } from './operators.ts';
import type { Mode } from './region.ts';

const OPERATIONS: Record<string, HostSite['operation']> = {
  grad: hostGrad, valueAndGrad: hostValueAndGrad, jvp: hostJvp, jacobian: hostJacobian, hvp: hostHvp, hessian: hostHessian, taylor: hostTaylor, odeTaylor: hostOdeTaylor,
};

/** A mask that every input is in. */
const ANY = -1;

interface Hosted {
  at: HostSite;
  /** The function that `at` calls back, and the operator's options. */
  f?: unknown;
  options?: unknown;
  hasDirection?: boolean;
  /** Gives the value bit for bit, where calling again does no harm. */
  primal?: AnyFunction;
}

export function hostedKernels({ at, f, options, hasDirection, primal }: Hosted): Kernels {
  const first = hasDirection ? FIRST + 1 : FIRST;
  function run(sweep: Sweep, mode: Mode, frame: Frame, cells: Frame): [unknown, unknown, Frame] {
    const twins = [undefined, cells[1], cells.slice(first), hasDirection ? cells[FIRST] : undefined];
    const [value, twin] = host(sweep, mode, [f, frame[1], frame.slice(first), hasDirection ? frame[FIRST] : undefined, options], twins, at);
    return [primal && mode !== 'trace' && typeof value === 'number' ? primal.apply(frame[1], frame.slice(FIRST)) : value, twin, twins];
  }
  const once = (mode: Mode): Kernels['tangent'] => (sweep, frame, shadows) => run(sweep, mode, frame, shadows).slice(0, 2) as [unknown, unknown];
  return {
    format: 1, site: at.site, derive, tangent: once('tangent'), trace: once('trace'), watch: once('trace'),
    forward(sweep, frame, shadows) {
      const [value, twin, twins] = run(sweep, 'forward', frame, frame.map((_, slot) => (isObject(shadows[slot]) || typeof frame[slot] !== 'number' ? shadows[slot] : -0)));
      const list = keep(sweep, keep(sweep, twins)[LIST] as Frame), reverse: Kernels['reverse'] = (_, seed) => {
        callReverse(sweep, seed);
        for (let slot = FIRST; slot < frame.length; slot++) {
          const adjoint = slot < first ? twins[EXTRA] : list[slot - first];
          if (typeof adjoint === 'number' && typeof shadows[slot] === 'number') (shadows[slot] as number) += adjoint;
        }
      };
      sweep.objects[sweep.count++] = reverse;
      return [value, twin];
    },
    reverse: callReverse,
  };
}

/** Gives companions to `derivative`, which `operator` made of `f`, if those of `f` have a trace. */
export function derive(derivative: AnyFunction, f: unknown, operator: string, options?: unknown): AnyFunction {
  const kernels = companionsOf(f, operator);
  if (!kernels || !traceable(kernels).trace) return derivative;
  const { site, repeatable, readOnly } = kernels, inner = { site, name: operator, guarded: [ANY], spread: true };
  const trace: HostSite['trace'] = (sweep, _, self, list, __, dself, dlist) => callTraced(sweep, [f, self, list], [undefined, dself, dlist], inner) as [unknown, unknown];
  const hosted = { at: { site, operation: OPERATIONS[operator], trace }, f, options, hasDirection: takesDirection(operator), primal: repeatable ? derivative : undefined };
  return attach(derivative, { ...hostedKernels(hosted), repeatable, readOnly });
}
