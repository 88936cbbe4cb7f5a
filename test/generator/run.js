import { randomInt } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { signature } from './faults.js';
import { allFeaturesExcept, FEATURES, withPrerequisites } from './features.js';
import { LARGEST, programAt } from './program.js';
import { printFailure, readProgram } from './report.js';
import { Sandbox } from './sandbox.js';
import { objection } from './screen.js';
import { shrink } from './shrink.js';

const USAGE = `Generates programs, and holds their derivatives to the untransformed function.

node test/generator/run.js [options]
  --count N        how many programs (default 100)
  --seed S         default: a fresh one
  --from I         the index of the first program (default 0)
  --size N         the most characters in a program, at least 1000 (default ${LARGEST})
  --features a,b   use only these, and those they build on
  --without a,b    leave these out, and those that build on them
  --no-shrink      print failing programs as they were generated
  --keep-going     do not stop at the first failing program
  --examples N     print at most N programs for each kind and cause of fault (default: all)
  --replay FILE    judge a program that an earlier run printed; with KEEP=1 its compiled modules stay in test/.scratch

Features: ${Object.keys(FEATURES).join(', ')}`;

const PROGRESS_INTERVAL = 250;

function readOptions() {
  const text = { type: 'string' }, flag = { type: 'boolean' };
  const { values } = parseArgs({
    options: { count: text, seed: text, from: text, size: text, features: text, without: text, examples: text, replay: text, 'no-shrink': flag, 'keep-going': flag, help: flag },
  });
  const whole = (name, fallback) => {
    if (values[name] === undefined) return fallback;
    if (!/^\d{1,9}$/.test(values[name])) throw new Error(`--${name} must be a whole number of up to nine digits, not "${values[name]}".`);
    return Number(values[name]);
  };
  const [wanted, unwanted] = [values.features, values.without].map((list) => list?.split(',').filter(Boolean));
  withPrerequisites([...(wanted ?? []), ...(unwanted ?? [])]);
  const replayed = values.replay && readProgram(readFileSync(values.replay, 'utf8')), complaint = replayed && objection(replayed);
  if (complaint) throw new Error(`${values.replay} cannot be judged: ${complaint}.`);
  return {
    ...values, replayed,
    count: replayed ? 1 : whole('count', 100), seed: whole('seed', randomInt(1e9)), from: whole('from', 0), size: Math.max(whole('size', LARGEST), 1000), examples: whole('examples', Infinity),
    features: allFeaturesExcept(unwanted ?? []).filter((feature) => wanted?.includes(feature) ?? true),
  };
}

async function shrunk(sandbox, program, faults) {
  const [first] = faults, isSame = (fault) => signature(fault) === signature(first);
  // One setting halves the work, but a mismatch may be between two.
  const settings = first.kind === 'mismatch' ? undefined : [first.setting];
  const small = await shrink(program, async (candidate) => (await sandbox.judge(candidate, settings)).faults.some(isSame));
  const found = (await sandbox.judge(small)).faults.sort((a, b) => isSame(b) - isSame(a));
  // A fault that depends on earlier calls in the process may not come back.
  return found.some(isSame) ? [small, found] : [program, faults];
}

async function run(sandbox, options) {
  const { seed, from, count, features, replayed } = options, started = Date.now(), failures = new Map();
  let judged = 0, failed = 0, skips = 0;
  const totals = () => `${judged} programs in ${Math.round((Date.now() - started) / 1000)} s: ${failed} failed, ${skips} too near a kink for differences`;
  if (!replayed) console.log(`Seed ${seed}`);

  for (let index = from; index < from + count && (!failed || options['keep-going']); index++) {
    const program = replayed || programAt(seed, index, features, options.size), { faults, skipped } = await sandbox.judge(program);
    judged++;
    if (skipped) skips++;
    if (faults.length) {
      failed++;
      const name = signature(faults[0]), indices = [...(failures.get(name) ?? []), index];
      failures.set(name, indices);
      if (indices.length <= options.examples) {
        console.log(`\n==== ${replayed ? options.replay : `--seed ${seed} --from ${index} --size ${options.size} --count 1`}`);
        console.log(`${printFailure(...(options['no-shrink'] ? [program, faults] : await shrunk(sandbox, program, faults)))}\n`);
      }
    }
    if (judged % PROGRESS_INTERVAL === 0 && judged < count) console.error(totals());
  }

  console.log(totals());
  for (const [name, indices] of [...failures].sort(([, a], [, b]) => b.length - a.length)) {
    console.log(`${`${indices.length}`.padStart(6)}  ${name}: at ${indices.slice(0, 8).join(', ')}${indices.length > 8 ? ', …' : ''}`);
  }
  return failed;
}

let options;
try {
  options = readOptions();
} catch (error) {
  console.error(`${error.message}\nSee --help.`);
  process.exit(2);
}

if (options.help) console.log(USAGE);
else {
  const sandbox = new Sandbox();
  // A child that is stuck in a loop would not notice that its parent had gone.
  process.on('exit', () => sandbox.close());
  for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => process.exit(130));
  process.exitCode = (await run(sandbox, options)) ? 1 : 0;
  sandbox.close();
}
