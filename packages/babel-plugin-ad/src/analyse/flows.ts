// A graph along which two things spread forward, the objects that a value may be and the inputs that it may depend on,
// and one spreads backward: whether the value, as a number, matters to the result.
import type { Code } from '../ir/types.ts';
import type { Entity } from '../modules/entities.ts';

/**
 * The bits of a mask, which the runtime shares. The low ones are the slots of the frame. The others say that a value may come
 * from a call that is linked at run time, from arithmetic, from a derivative that was stored outside, or be text.
 */
export const LINKED = 1 << 27, COMPUTED = 1 << 28, EXPOSED = 1 << 29, TEXT = 1 << 30, SLOTS = LINKED - 1;

/** No derivative is taken by the callee, so its slot stands for what an operator or a solver inside the program differentiates by. */
export const INNER = 1;

export const bitOf = (slot: number): number => 1 << Math.min(slot, 26);

/** An abstract object: all those that one statement makes, or all that come from one place outside. */
export interface Place {
  /** Equal for places that may be one object. */
  id: number;
  kind: 'input' | 'outside' | 'box' | 'constant' | 'ruled' | 'frame' | 'object' | 'array' | 'typed' | 'list' | 'collection' | 'buffer';
  fields: Fields;
  /** What any field may hold before the function stores there. */
  innate?: Flow;
  /** The closure, the class of the instance, or the named function that it is. */
  code?: Code;
  of?: Entity;
  entity?: Entity;
  /** The runtime makes it anew for each call. */
  isFresh?: boolean;
}

export interface Fields {
  named: Map<string, Flow>;
  /** What is stored under keys that are not known, and what such a key may read. */
  any: Flow;
  all: Flow;
}

interface Edge {
  to: Flow;
  objects: boolean;
  mask(mask: number): number;
}

/** Most flows are of numbers, with an edge or two. So all start with the same empty collections, and replace them when they must. */
const NO_PLACES: ReadonlySet<Place> = new Set(), NOTHING: readonly never[] = [];

function appended<Item>(items: readonly Item[], item: Item): readonly Item[] {
  if (items.length < 2) return items.length ? [items[0], item] : [item];
  (items as Item[]).push(item);
  return items;
}

export class Flow {
  objects = NO_PLACES;
  mask = 0;
  useful = false;
  edges: readonly Edge[] = NOTHING;
  sources: readonly Flow[] = NOTHING;
  watchers: readonly ((place: Place) => void)[] = NOTHING;
  /** The objects that have not been passed on yet. Defined while it waits in the queue. */
  pending: readonly Place[] | undefined;
}

const same = (mask: number): number => mask, none = (): number => 0;

export class FlowGraph {
  #queue: Flow[] = [];

  add(flow: Flow, place: Place): void {
    if (flow.objects.has(place)) return;
    flow.objects = (flow.objects.size ? flow.objects as Set<Place> : new Set<Place>()).add(place);
    flow.pending = appended(this.#wake(flow), place);
  }

  vary(flow: Flow, mask: number): void {
    if (flow.mask !== (flow.mask |= mask)) this.#wake(flow);
  }

  copy(from: Flow, to: Flow): void {
    this.connect(from, to, true, same);
  }

  /** Passes on dependence alone, with `extra` bits where there is any. */
  derive(from: Flow, to: Flow, extra = 0): void {
    this.connect(from, to, false, extra ? (mask) => mask && mask | extra : same);
  }

  point(from: Flow, to: Flow): void {
    this.connect(from, to, true, none);
  }

  connect(from: Flow, to: Flow, objects: boolean, mask: Edge['mask']): void {
    from.edges = appended(from.edges, { to, objects, mask });
    if (mask !== none) to.sources = appended(to.sources, from);
    this.vary(to, mask(from.mask));
    if (objects && from.objects.size) for (const place of from.objects) this.add(to, place);
  }

  /** Calls `watcher` once for each object that reaches `flow`. */
  watch(flow: Flow, watcher: (place: Place) => void): void {
    // The pending objects are the latest.
    const count = flow.objects.size - (flow.pending?.length ?? 0), known = count ? [...flow.objects].slice(0, count) : NOTHING;
    flow.watchers = appended(flow.watchers, watcher);
    known.forEach(watcher);
  }

  newFields(): Fields {
    const fields = { named: new Map(), any: new Flow(), all: new Flow() };
    this.copy(fields.any, fields.all);
    return fields;
  }

  field({ named, any, all }: Fields, name: string): Flow {
    let flow = named.get(name);
    if (!flow) {
      named.set(name, (flow = new Flow()));
      this.copy(any, flow);
      this.copy(flow, all);
    }
    return flow;
  }

  /** A flow of `start` and everything under it. */
  reachable(start: Flow[]): Flow {
    const deep = new Flow();
    for (const flow of start) this.copy(flow, deep);
    this.watch(deep, ({ fields, innate }) => { for (const flow of innate ? [fields.all, innate] : [fields.all]) this.copy(flow, deep); });
    return deep;
  }

  solve(): void {
    for (const flow of this.#queue) {
      const places = flow.pending!, { edges, watchers } = flow;
      flow.pending = undefined;
      for (let i = 0; i < edges.length; i++) {
        const edge = edges[i];
        this.vary(edge.to, edge.mask(flow.mask));
        for (let j = 0; edge.objects && j < places.length; j++) this.add(edge.to, places[j]);
      }
      // A watcher that one of these adds has been told of these objects already.
      for (let i = 0, count = places.length && watchers.length; i < count; i++) places.forEach(watchers[i]);
    }
    this.#queue = [];
  }

  markUseful(roots: Flow[]): void {
    for (const work = [...roots]; work.length;) {
      const flow = work.pop()!;
      if (flow.useful) continue;
      flow.useful = true;
      for (const source of flow.sources) work.push(source);
    }
  }

  #wake(flow: Flow): readonly Place[] {
    if (!flow.pending) this.#queue.push(flow);
    return (flow.pending ??= NOTHING);
  }
}
