import type { Request, Result } from './worker.ts';

const SECONDS = 10;

function startWorker(): Promise<Worker> {
  const worker = new Worker(new URL('./worker.ts', import.meta.url), { type: 'module' });
  return new Promise((resolve) => { worker.onmessage = () => resolve(worker); });
}

let ready = startWorker();

/** Compiles and runs one request. Wait for it before asking for the next. */
export async function run(request: Request): Promise<Result> {
  const worker = await ready;
  return new Promise((resolve) => {
    const timer = setTimeout(() => {
      worker.terminate();
      ready = startWorker();
      resolve({ messages: [`Stopped after ${SECONDS} seconds. Is there an endless loop?`] });
    }, 1000 * SECONDS);
    worker.onmessage = ({ data }: MessageEvent<Result>) => {
      clearTimeout(timer);
      resolve(data);
    };
    worker.postMessage(request);
  });
}
