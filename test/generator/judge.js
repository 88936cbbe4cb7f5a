// Holds a compiled program to the contract, under every setting, link and operator.
import { asFault } from './faults.js';
import { OPERATORS, requestsFor } from './operators.js';
import { reference } from './reference.js';
import { Trial } from './trial.js';

/** The plugin's options, by name. */
export const SETTINGS = { unoptimised: { optimise: false }, default: {} };

const LINKS = ['build time', 'run time'];
const ROUNDING_TOLERANCE = 1e-8;

/** Tangents come first in `slopes`, so this holds the adjoints to a tangent: more finely than differences, and at kinks too. */
function mismatches(slopes, what) {
  const [first] = slopes, allowed = ROUNDING_TOLERANCE * Math.max(...slopes.map(({ scale }) => scale));
  return slopes.filter(({ slope }) => Math.abs(slope - first.slope) > allowed).map(({ slope, setting, where }) => ({
    kind: 'mismatch', cause: '', setting, where,
    detail: `the ${what} along the direction\n  found ${slope}\n  but   ${first.slope} from ${first.where}, ${first.setting}`,
  }));
}

/**
 * Gives `{ faults, skipped }`, where `skipped` says that differences could not be used for both orders.
 *
 * `loader.plain(source)` gives the untransformed module. `loader.compiled(source, requests, options)` gives the compiled
 * one, with `link(name, when)` for its operators. `onStep` is told what comes next, in case that never ends.
 */
export async function judge({ source, wrt }, loader, { settings = Object.keys(SETTINGS), onStep = () => {} } = {}) {
  const original = await loader.plain(source);
  const expected = reference(original, wrt), requests = requestsFor(wrt, original.at());
  const faults = [], slopes = [], curvatures = [];

  async function step(setting, where, kind, run) {
    onStep({ setting, where });
    try {
      return await run();
    } catch (error) {
      faults.push({ ...asFault(error, kind).facts, setting, where });
      return undefined;
    }
  }

  for (const setting of settings) {
    const module = await step(setting, 'compiling', 'crash', () => loader.compiled(source, requests, SETTINGS[setting]));
    if (!module) continue;
    await step(setting, 'f itself', 'throw', () => new Trial(module, wrt, expected).call((args) => [module.f(...args)]));
    for (const [name, { exercise }] of Object.entries(OPERATORS)) {
      for (const when of LINKS) {
        const where = `${name} at ${when}`, trial = new Trial(module, requests[name].wrt, expected);
        await step(setting, where, 'throw', () => exercise(module.link(name, when), trial));
        slopes.push(...trial.slopes.map((each) => ({ ...each, setting, where })));
        curvatures.push(...trial.curvatures.map((each) => ({ ...each, setting, where })));
      }
    }
  }
  return { faults: [...faults, ...mismatches(slopes, 'slope'), ...mismatches(curvatures, 'curvature')], skipped: expected.curvature === undefined };
}
