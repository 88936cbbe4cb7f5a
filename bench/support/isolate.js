// Code that shares a process shares V8's state. For one, growing a WebAssembly memory
// detaches a buffer, and after that every typed array access in the process is slower.
import { fork } from 'node:child_process';
import { fileURLToPath } from 'node:url';

const LIMIT_SECONDS = 120;
const self = fileURLToPath(import.meta.url);

/** Calls the export `name` of the module at `url` in a new process. Arguments and result are plain data. */
export function isolated(url, name, ...args) {
  return new Promise((resolve, reject) => {
    const child = fork(self, { execArgv: [...process.execArgv, '--expose-gc'], serialization: 'advanced', timeout: 1000 * LIMIT_SECONDS });
    let reply;
    child.on('message', (message) => (reply = message));
    child.on('error', reject);
    child.on('close', (code, signal) => {
      if (reply && !reply.error) resolve(reply.result);
      else reject(new Error(reply?.error ?? (child.killed ? `not finished after ${LIMIT_SECONDS} s` : `the process ended with ${signal ?? code}`)));
    });
    child.send({ url: String(url), name, args });
  });
}

if (process.argv[1] === self) {
  process.once('message', async ({ url, name, args }) => {
    const reply = await import(url).then((module) => module[name](...args)).then((result) => ({ result }), (error) => ({ error: String(error) }));
    process.send(reply, () => process.exit());
  });
}
