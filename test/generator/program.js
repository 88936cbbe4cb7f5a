// A program is { source, wrt }. Its module exports f; at(), which resets the module's variables and gives new
// arguments; and state(), which gives those variables.
import fc from 'fast-check';
import { FEATURES, withPrerequisites } from './features.js';
import { digest, names, sequence } from './grammar/blocks.js';
import { declareClasses } from './grammar/classes.js';
import { grammar } from './grammar/index.js';
import { parameters } from './grammar/parameters.js';
import { declareState } from './grammar/state.js';
import { returnSum } from './grammar/sums.js';
import { Scope } from './scope.js';
import { objection } from './screen.js';
import { format } from './syntax.js';
import { withTags } from './tags.js';

/** One attempt at a program. Its types are right, but its numbers may grow too large. */
function draft(random, allowed) {
  // Each program does without some features, so that the others meet more often and analyses can succeed.
  const share = random.nextInt(20, 90);
  const chosen = allowed.filter(() => random.nextInt(1, 100) <= share || (allowed.length <= 4 && random.nextBoolean()));
  const size = random.nextInt(1, 7);
  const program = {
    random, grammar, features: withPrerequisites(chosen), fuel: 0, names: 0, taken: new Set(),
    declarations: [], globals: [], classes: [], helpers: [], helpersBegun: 0,
  };
  const top = new Scope(program), { resets, observed } = declareState(top);
  if (top.has('classes')) declareClasses(top);
  const { all, setup } = parameters(top), s = top.topLevel(all).with({ nesting: 3 });
  program.fuel = 3 * size;
  const start = s.chance(0.7) ? s.declare('y', 'number', s.number(), { mutable: true }) : '';
  const work = sequence(s, Math.floor(size / 2), size);
  const end = s.has('sums') && s.chance(0.5) ? returnSum(s) : `return ${digest(s, s.variables)};`;
  const active = all.flatMap((each, i) => (each.active ? [i] : []));
  const source = `${program.declarations.join('\n')}
    /* @differentiable */
    export function f(${names(all)}) {\n${start}\n${work}\n${end}\n}
    export function at() {\n${[...resets, ...setup].join('\n')}\nreturn [${all.map((each) => each.value)}];\n}
    export const state = () => [${observed}];`;
  return { source, hasTags: top.has('tags'), wrt: active.length === 1 && s.chance(0.8) ? active[0] : active };
}

const MAX_DRAFTS = 1000;

/** Programs that pass the screen. They shrink as text, in shrink.js, which gets smaller ones than shrinking choices. */
class Programs extends fc.Arbitrary {
  constructor(features, largest) {
    super();
    this.features = features;
    this.largest = largest;
  }

  generate(random) {
    for (let i = 0; i < MAX_DRAFTS; i++) {
      const { source, hasTags, wrt } = draft(random, this.features);
      if (source.length > this.largest || objection({ source, wrt })) continue;
      return new fc.Value({ source: format(hasTags ? withTags(source, random) : source), wrt }, undefined);
    }
    throw new Error(`None of ${MAX_DRAFTS} drafts passed the screen.`);
  }

  canShrinkWithoutContext() {
    return false;
  }

  shrink() {
    return fc.Stream.nil();
  }
}

export const LARGEST = 6000;

/** `largest` is the most characters in a program. */
export const programs = (features = Object.keys(FEATURES), largest = LARGEST) => new Programs(features, largest);

/** The program at `index` in the run with `seed`, without generating those before it. */
export const programAt = (seed, index, features, largest) =>
  fc.sample(programs(features, largest), { seed: Math.imul(Math.imul(seed, 1_000_003) + index, 0x9e3779b1), numRuns: 1 })[0];
