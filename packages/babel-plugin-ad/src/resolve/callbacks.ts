// The function through which the runtime calls back what an operator or a solver was given. It is part of the program,
// so the analysis finds the closures and the derivatives that reach it.
import { altered, Builder, isConst, newVar } from '../ir/build.ts';
import type { Atom, Fn, Stmt } from '../ir/types.ts';
import { chainOf } from '../ir/walk.ts';
import type { Call } from '../optimise/calls.ts';

type Sources = Map<Atom, Stmt>;

/** The fields of options that are written out at the call. */
function fieldsOf(options: Atom, sources: Sources): Map<string, Atom> | undefined {
  const source = sources.get(options);
  return isConst(options, undefined) ? new Map() : source?.op === 'make' ? new Map(source.keys.map((key, i) => [key, source.args[i]])) : undefined;
}

function positionsOf(wrt: Atom | undefined, sources: Sources): number[] | undefined {
  const source = wrt && sources.get(wrt), items = source?.op === 'make' ? source.args : wrt && [wrt];
  return !items ? [0] : items.every((item) => item.type === 'const') ? items.map(({ value }) => value as number) : undefined;
}

export class Callbacks {
  /** Calls that come about in the same way share a callback, so that a recursion does not make them without end. */
  readonly #made = new Map<string, Fn>();
  readonly #numbers = new Map<object, number>();

  /** `call`, with its callback. */
  attached(call: Call, sources: Sources): Stmt {
    const [f, , , , options] = call.args, fields = fieldsOf(options, sources), isSolver = /Root|Argmin|Point/.test(call.host!.operation);
    const positions = isSolver ? [0] : fields && positionsOf(fields.get('wrt'), sources), runsOthers = isSolver && (!fields || fields.has('solver') || fields.has('onProgress'));
    const places = [...new Set(chainOf(call.site).map(({ node }) => node)), ...(f.type === 'static' ? [f.entity] : [])];
    const key = `${positions} ${places.map((place) => this.#numbers.get(place) ?? this.#numbers.set(place, this.#numbers.size).get(place)).sort()}`;
    if (!this.#made.has(key)) {
      const b = new Builder(call.site), params = [newVar('f'), newVar('self'), newVar('list')], name = f.type === 'static' ? f.entity.name : (f.type === 'var' && f.name) || 'this function';
      const block = b.block(() => b.call({ name, spread: true }, [f.type === 'static' ? f : params[0], params[1], params[2]]), params);
      this.#made.set(key, { name: 'callback', block, arity: 0, rest: false, catching: false, site: call.site });
    }
    return altered(call, { host: { ...call.host!, positions, runsOthers }, fn: this.#made.get(key) });
  }
}
