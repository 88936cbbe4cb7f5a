// Runs the judge in a child process, because Node never frees a module and a wrong loop may never end.
import { fork } from 'node:child_process';

const CHILD = new URL('child.js', import.meta.url);
const LOADER = new URL('loader.js', import.meta.url);
const BUILD_LIMIT_MS = 30_000;

export class Sandbox {
  #child = undefined;

  /** `callLimit` is in milliseconds, and short because a loop without end may be filling a tape. `memoryLimit` is in bytes. */
  constructor({ loader = LOADER, callLimit = 4000, memoryLimit = 500e6 } = {}) {
    Object.assign(this, { loader, callLimit, memoryLimit });
  }

  /** The verdict on `program`. Takes one program at a time. */
  judge(program, settings) {
    const request = { program, settings };
    if (this.#child) this.#child.send(request);
    const child = (this.#child ??= fork(CHILD, [`${this.loader}`], { execArgv: ['--enable-source-maps', '--max-old-space-size=1024', '--max-semi-space-size=64'] }));

    return new Promise((resolve, reject) => {
      let step, timer;
      const finish = (reusable) => {
        clearTimeout(timer);
        child.off('message', onMessage).off('exit', onExit);
        if (!reusable) this.close();
      };
      const abandon = (kind, detail) => {
        finish(false);
        // Before the first step, nothing that went wrong is the compiler's doing.
        if (step) resolve({ faults: [{ kind, cause: '', detail, ...step }], skipped: false });
        else reject(new Error(`The judge did not get as far as compiling: ${detail}.`));
      };
      const wait = (limit) => {
        clearTimeout(timer);
        timer = setTimeout(() => abandon('hang', `no answer in ${limit} ms`), limit);
      };
      const onExit = (code, signal) => abandon('crash', `the process ended with ${signal ?? `status ${code}`}`);
      const onMessage = (message) => {
        if (message.ready) child.send(request);
        else if (message.step) {
          step = message.step;
          wait(step.where === 'compiling' ? BUILD_LIMIT_MS : this.callLimit);
        } else {
          finish(message.memory < this.memoryLimit);
          resolve(message.verdict);
        }
      };
      child.on('message', onMessage).on('exit', onExit);
      wait(BUILD_LIMIT_MS);
    });
  }

  close() {
    this.#child?.kill('SIGKILL');
    this.#child = undefined;
  }
}
