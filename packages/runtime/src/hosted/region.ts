// A region is a stretch of a derivative that runs as a trace of its own, whatever the mode around it. Every number that it can
// reach becomes an input, and every cell that it changes an output. At the end, the outer mode takes the trace between them.
import type { Frame } from '../kernels.ts';
import { outsideOf } from '../shadows/outside.ts';
import { get } from '../shapes/layout.ts';
import { notePeak, type Sweep } from '../sweep.ts';
import { tracingSweep } from '../trace/call.ts';
import { copyNodes, sourcesOf } from '../trace/graph.ts';
import { jacobianOf } from '../trace/sweeps.ts';
import { NODE_BYTES, Trace } from '../trace/trace.ts';
import type { Holder } from '../values.ts';
import { changedKeys, Changes, type Link, numberIn, setCell } from './changes.ts';
import { keysIn, type Part, Survey, type Variables } from './parts.ts';

/** The mode of the code around a region. In a `plain` one, nothing has a derivative. */
export type Mode = 'plain' | 'tangent' | 'forward' | 'trace';

/** The bit of a mask for what an inner derivative is taken by. */
const INNER = 1;

/** A sweep for code inside `outer`, in which all that is outside is constant. */
export const innerSweep = (outer: Sweep, trace?: Trace): Sweep => Object.assign(tracingSweep(trace!), { active: outer.active | INNER, replay: outer.replay });

export class Region {
  readonly trace: Trace;
  readonly sweep: Sweep;
  /** The inner shadows of the frame. */
  readonly shadows: Frame;
  readonly survey: Survey;
  /** How many times the code around it will be differentiated. */
  readonly outerOrder: number;
  /** In the mode `forward`, its part of the reverse sweep, once it is closed. */
  reverse: ((sweep: Sweep, seed: number) => void) | undefined;
  readonly #outer: Sweep;
  readonly #mode: Mode;
  readonly #site: string;

  /** `order` is how many times the region itself differentiates. */
  constructor(outer: Sweep, mode: Mode, frame: Frame, shadows: Frame, site: string, order: number, variables?: Variables) {
    [this.#outer, this.#mode, this.#site] = [outer, mode, site];
    this.outerOrder = mode === 'plain' ? 0 : mode === 'trace' ? outer.trace!.order : 1;
    this.trace = new Trace(this.outerOrder + order);
    this.sweep = innerSweep(outer, this.trace);
    const survey = (this.survey = new Survey(outer, this.#isReplayed, site)), { outside, inputs } = mode === 'plain' ? this.sweep : outer;
    const root = survey.add(frame, shadows as unknown as Holder);
    const found = [...outside?.shadows ?? []].map(([primal, shadow]): [unknown, Part] => [primal, survey.add(primal, shadow as Holder)]);
    survey.finish(this.trace, variables);
    this.shadows = root.inner as unknown as Frame;
    this.sweep.inputs = inputs;
    if (outside) this.sweep.outside = { ...outside, shadows: new Map(found.map(([primal, { inner }]) => [primal, inner])), filled: new Map(), noted: undefined };
  }

  get #isReplayed(): boolean {
    return this.#mode === 'forward' && !!this.#outer.replay;
  }

  /** The inputs whose cells have been written since. */
  overwritten(): number[] {
    return this.survey.parts.flatMap((part) => changedKeys(part).map((key) => get(part.before, key))).filter((cell) => typeof cell === 'number');
  }

  /** Hands the derivatives over to the outer mode, and returns the result's twin. `settle` may first replace the nodes that go out. */
  close(value: unknown, shadow: unknown, settle = (nodes: number[]): number[] => nodes): unknown {
    if (this.#mode === 'plain') return undefined;
    const changes = new Changes(this.#outer, this.#isReplayed, this.#site), { outputs } = changes, { outside } = this.sweep;
    const result = changes.collect(this.survey.parts, outside?.shadows, value, shadow), nodes = settle(outputs.map(({ node }) => node)), inputs = this.#inputsOf(nodes);
    if (outside?.exposed) outsideOf(this.#outer).exposed = true;
    notePeak(() => this.trace.size * NODE_BYTES);
    if (this.#mode === 'forward') this.#record(inputs, outputs, nodes, result);
    else {
      const cells = this.#mode === 'trace' ? this.#spliced(inputs, nodes) : jacobianOf(this.trace, inputs.map(({ node }) => node), nodes).apply(inputs.map(numberIn));
      outputs.forEach((output, i) => setCell(output, cells[i]));
    }
    if (!(this.#isReplayed && this.#outer.replay!.finals)) for (const reference of changes.references) setCell(reference, reference.shadow);
    return changes.references.find(({ holder }) => holder === result)?.shadow ?? (typeof value === 'number' ? result[0] : undefined);
  }

  #inputsOf(outputs: number[]): Link[] {
    const needed = sourcesOf(this.trace, outputs), inputs: Link[] = [];
    for (const { outer: holder, before } of this.survey.parts) {
      for (const key of holder ? keysIn(before) : []) {
        const node = get(before, key);
        if (typeof node !== 'number' || !needed[node]) continue;
        // Views that overlap have one node for a cell.
        needed[node] = 0;
        inputs.push({ holder: holder!, key, node });
      }
    }
    return inputs;
  }

  #spliced(inputs: Link[], outputs: number[]): number[] {
    const trace = this.#outer.trace!, outer = new Map(inputs.map((input) => [input.node, numberIn(input)]));
    // What the region decided is not carried over, so every number that it could have asked about counts.
    for (const { outer: holder } of trace.watch ? this.survey.parts : []) {
      for (const key of holder ? keysIn(holder) : []) {
        const a = get(holder!, key);
        if (a && typeof a === 'number') trace.watch!.decisions.push({ kind: 'opaque', site: this.#site, a, b: 0 });
      }
    }
    return copyNodes(this.trace, trace, outputs, (node) => outer.get(node) ?? 0);
  }

  #record(inputs: Link[], outputs: Link[], nodes: number[], result: Holder): void {
    const { trace } = this, isReplayed = this.#isReplayed, isTaped = isReplayed && !!this.#outer.replay!.finals;
    // Only in a replay can a cell hold an adjoint already, or be opened by a step that is yet to be taped.
    for (const output of outputs) setCell(output, isTaped ? numberIn(output) : -0);
    this.reverse = (_, seed) => {
      result[0] = seed;
      // Views that overlap list a cell twice, so each is cleared as it is read.
      const seeds = outputs.map((output) => {
        const adjoint = numberIn(output);
        setCell(output, 0);
        return adjoint;
      });
      const adjoints = jacobianOf(trace, inputs.map(({ node }) => node), nodes).applyTransposed(seeds);
      inputs.forEach((input, i) => { if (isReplayed || typeof get(input.holder, input.key) === 'number') setCell(input, numberIn(input) + adjoints[i]); });
    };
  }
}
