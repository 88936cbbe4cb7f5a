// Babel reads `process` as it loads, so import this first.
Object.assign(globalThis, { process: { env: {}, versions: {}, cwd: () => '/' } });
