import { parseArgs } from 'node:util';

const USAGE = `Usage: npm run bench -- [command] [options] [name...]

Commands
  speed     gradients beside the function, hand-written adjoints and peers (the default)
  scaling   time and memory at ten times the input
  compile   compile time and output size
  memory    time and peak memory of long loops with @checkpoint and @independent
  linear    solve, matmul, and a network beside jax-js
  higher    jvp and hvp
  sparse    Jacobians and Hessians, dense and sparse

Options for speed and linear
  --no-peers   leave the peers out, and install nothing

Options for speed
  --write      rewrite the table and chart of docs/benchmarks.md

Options for memory
  --write      rewrite the tables and plot of docs/memory.md

Names choose some of a command's workloads or programs.`;

const COMMANDS = ['speed', 'scaling', 'compile', 'memory', 'linear', 'higher', 'sparse'];

async function main() {
  const options = { 'no-peers': { type: 'boolean' }, write: { type: 'boolean' }, help: { type: 'boolean', short: 'h' } };
  const { values: flags, positionals: names } = parseArgs({ options, allowPositionals: true });
  if (flags.help) return console.log(USAGE);

  const command = COMMANDS.includes(names[0]) ? names.shift() : 'speed';
  if (flags.write && (!['speed', 'memory'].includes(command) || names.length > 0 || flags['no-peers'])) {
    throw new Error('--write publishes a whole run of speed or memory, so it takes no other command, option or name.');
  }
  const { NAMES, run } = await import(`./${command}/index.js`);
  const unknown = names.find((name) => !NAMES.includes(name));
  if (unknown) throw new Error(`${command} has no '${unknown}'. Choose from: ${NAMES.join(', ')}.`);
  await run(names.length > 0 ? names : NAMES, { peers: !flags['no-peers'], write: flags.write });
}

main().catch((error) => {
  console.error([error.message, error.frame].filter(Boolean).join('\n'));
  process.exitCode = 1;
});
