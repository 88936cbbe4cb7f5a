import { afterAll, expect, test } from 'vitest';
import { programAt } from './program.js';
import { printFailure } from './report.js';
import { Sandbox } from './sandbox.js';

const SEED = 1;
const COUNT = 40;
const SIZE = 2000;

const sandbox = new Sandbox();
let skips = 0;
afterAll(() => sandbox.close());

test.for(Array.from({ length: COUNT }, (_, index) => index))('generated program %i keeps the contract', async (index) => {
  const program = programAt(SEED, index, undefined, SIZE), { faults, skipped } = await sandbox.judge(program);
  if (skipped) skips++;
  if (faults.length) expect.fail(`${printFailure(program, faults)}\n\nTo shrink it: node test/generator/run.js --seed ${SEED} --from ${index} --size ${SIZE} --count 1`);
});

test('few programs are too near a kink for differences', () => {
  expect(skips).toBeLessThanOrEqual(COUNT / 10);
});
