// As much of WebAssembly's binary format as the kernel needs. Instructions nest as in the text format: operands run first.

/** Bytes, nested at will. */
export type Code = number | Code[];

/** A function without a result. Its variables are numbered in the order of the three counts, and its parameters are i32. */
export interface Routine {
  name: string;
  parameters: number;
  integers: number;
  vectors: number;
  body: Code;
}

const I32 = 0x7f;
const V128 = 0x7b;
const END = 0x0b;
const SIMD = 0xfd;
/** Accesses promise alignment to 2³ bytes. */
const ALIGN = 3;

const unsigned = (value: number): Code => (value < 128 ? value : [(value & 127) | 128, unsigned(value >> 7)]);
const signed = (value: number): Code => (value >= -64 && value < 64 ? value & 127 : [(value & 127) | 128, signed(value >> 7)]);
const bytesOf = (code: Code): number[] => (typeof code === 'number' ? [code] : code.flatMap(bytesOf));
const list = (items: Code[]): Code => [unsigned(items.length), items];
const sized = (code: Code): Code => list(bytesOf(code));
const text = (ascii: string): Code => list([...ascii].map((letter) => letter.charCodeAt(0)));

export const get = (variable: number): Code => [0x20, unsigned(variable)];
export const set = (variable: number, value: Code): Code => [value, 0x21, unsigned(variable)];

export const i32 = (value: number): Code => [0x41, signed(value)];
export const i32Add = (x: Code, y: Code): Code => [x, y, 0x6a];
export const i32Less = (x: Code, y: Code): Code => [x, y, 0x48];

export const f64Load = (address: Code): Code => [address, 0x2b, ALIGN, 0];
export const f64Store = (address: Code, offset: number, value: Code): Code => [address, value, 0x39, ALIGN, unsigned(offset)];

export const f64x2Zero = (): Code => [SIMD, 0x0c, new Array<number>(16).fill(0)];
export const f64x2Load = (address: Code, offset: number): Code => [address, SIMD, 0x00, ALIGN, unsigned(offset)];
/** Loads one number into both lanes. */
export const f64x2Splat = (address: Code, offset: number): Code => [address, SIMD, 0x0a, ALIGN, unsigned(offset)];
export const f64x2Store = (address: Code, offset: number, value: Code): Code => [address, value, SIMD, 0x0b, ALIGN, unsigned(offset)];
export const f64x2Add = (x: Code, y: Code): Code => [x, y, SIMD, unsigned(0xf0)];
export const f64x2Mul = (x: Code, y: Code): Code => [x, y, SIMD, unsigned(0xf2)];

export function doWhile(body: Code, condition: Code): Code {
  const [LOOP, NO_RESULT, BRANCH_IF] = [0x03, 0x40, 0x0d];
  return [LOOP, NO_RESULT, body, condition, BRANCH_IF, 0, END];
}

/** A module that exports the routines, and imports its memory as `host.memory`. */
export function assemble(routines: Routine[]): Uint8Array {
  const HEADER = [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0];
  const [TYPES, IMPORTS, FUNCTIONS, EXPORTS, BODIES] = [1, 2, 3, 7, 10];
  const [SIGNATURE, FUNCTION, MEMORY, ANY_SIZE] = [0x60, 0x00, 0x02, [0, 0]];
  const section = (id: number, entries: Code[]): Code => [id, sized(list(entries))];
  const locals = ({ integers, vectors }: Routine): Code => list([[unsigned(integers), I32], [unsigned(vectors), V128]]);
  return new Uint8Array(bytesOf([
    HEADER,
    section(TYPES, routines.map(({ parameters }) => [SIGNATURE, list(new Array<Code>(parameters).fill(I32)), list([])])),
    section(IMPORTS, [[text('host'), text('memory'), MEMORY, ANY_SIZE]]),
    section(FUNCTIONS, routines.map((_, index) => index)),
    section(EXPORTS, routines.map(({ name }, index) => [text(name), FUNCTION, index])),
    section(BODIES, routines.map((routine) => sized([locals(routine), routine.body, END]))),
  ]));
}
