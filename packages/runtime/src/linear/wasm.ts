// Loads the kernel, and lays products out in its memory.
import type { Transposed } from './blocked.ts';
import { kernelBytes, type Kernel } from './kernel.ts';

// The package is compiled without the types of any host.
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Memory: new (size: { initial: number }) => { buffer: ArrayBuffer };
  Instance: new (module: object, imports: object) => { exports: Kernel };
};

/** A product's place in the kernel's memory. The caller puts A at `a` and B at `b` in `heap`, and finds the result at 0. */
export interface Workspace {
  kernel: Kernel;
  heap: Float64Array;
  a: number;
  b: number;
  panel: number;
}

type Instance = Pick<Workspace, 'kernel' | 'heap'>;

/** Measured: with its copying, the kernel draws level with JavaScript at 4×4×4, and is clearly ahead at 6×6×6. */
const MIN_WORK = 200;
/** A result with fewer entries wastes most of a block. */
const MIN_ENTRIES = 4;
/** A thinner product does too little with each number to repay a fresh memory. */
const MIN_SIDE = 8;
/** In numbers: 64 KiB, 8 MiB and 2 GiB. The last keeps addresses positive as i32. */
const PAGE = 8192;
const KEPT = 1_048_576;
const ADDRESSABLE = 268_435_456;

let compiled: object | undefined;
let kept: Instance | undefined;
let tried = false;

/** Undefined where JavaScript is faster, or the kernel cannot run. The next product may use the same memory. */
export function workspaceFor(m: number, k: number, n: number): Workspace | undefined {
  if (m * k * n < MIN_WORK || m * n < MIN_ENTRIES) return undefined;
  if (!tried) load();
  if (!kept) return undefined;
  // The kernel writes up to three rows and three entries past the result. What it reads past A and B lies within the panel's end.
  const a = roundUp((m + 3) * n + 3);
  const b = roundUp(a + m * k);
  const panel = roundUp(b + k * n);
  const size = panel + 4 * k;
  // A Wasm memory cannot shrink, so a large product gets its own, which is then collected.
  const instance = size <= KEPT ? kept : size < ADDRESSABLE && Math.min(m, k, n) >= MIN_SIDE ? instantiate(size) : undefined;
  return instance && { kernel: instance.kernel, heap: instance.heap, a, b, panel };
}

export function multiplyIn({ kernel, a, b, panel }: Workspace, m: number, k: number, n: number, transposed?: Transposed): void {
  const aRow = transposed === 'a' ? 1 : k;
  const aColumn = transposed === 'a' ? m : 1;
  const bRow = transposed === 'b' ? 1 : n;
  const bColumn = transposed === 'b' ? k : 1;
  const panelEnd = panel + 4 * k;
  // Right to left: the last panel spills into the start of each next row, which a later panel overwrites.
  for (let j = (n - 1) & ~3; j >= 0; j -= 4) {
    kernel.pack(8 * panel, 8 * panelEnd, 8 * (b + j * bColumn), 8 * bRow, 8 * bColumn);
    kernel.sweep(8 * panel, 8 * panelEnd, 8 * a, 8 * aRow, 8 * aColumn, 8 * j, 8 * m * n, 8 * n);
  }
}

/** To the start of a cache line. */
const roundUp = (index: number): number => Math.ceil(index / 8) * 8;

function load(): void {
  tried = true;
  try {
    compiled = new WebAssembly.Module(kernelBytes());
  } catch {
    // No WebAssembly, no SIMD, or a content security policy that forbids compiling.
    return;
  }
  kept = instantiate(KEPT);
}

function instantiate(size: number): Instance | undefined {
  try {
    const memory = new WebAssembly.Memory({ initial: Math.ceil(size / PAGE) });
    return { kernel: new WebAssembly.Instance(compiled!, { host: { memory } }).exports, heap: new Float64Array(memory.buffer) };
  } catch {
    // A host may refuse the address space, and still have room for plain arrays.
    return undefined;
  }
}
