const STANDARD = new Set(`
  undefined NaN Infinity globalThis console performance structuredClone isFinite isNaN parseFloat parseInt encodeURIComponent decodeURIComponent
  Array ArrayBuffer SharedArrayBuffer Atomics BigInt Boolean DataView Date Function Intl JSON Map Math Number Object Promise Proxy Reflect RegExp Set String Symbol
  WeakMap WeakRef WeakSet WebAssembly
`.trim().split(/\s+/));

/** Whether a global is the language's own, and so is taken never to change. */
export const isStandardGlobal = (name: string): boolean => STANDARD.has(name) || /^((Big)?(Float|Int|Uint)\d+(Clamped)?Array|([A-Z]\w+)?Error)$/.test(name);
