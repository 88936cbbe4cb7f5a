// The process that sandbox.js starts. Its argument is the URL of a loader.
import { judge } from './judge.js';

const loader = await import(process.argv[2]);

process.on('message', async ({ program, settings }) => {
  const verdict = await judge(program, loader, { settings, onStep: (step) => process.send({ step }) });
  process.send({ verdict, memory: process.memoryUsage.rss() });
});
process.send({ ready: true });
