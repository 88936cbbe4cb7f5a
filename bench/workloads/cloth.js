// Immutable vectors with methods: the stretching, bending and weight of a square of cloth.
import { list, uniform } from './inputs.js';

class Vec3 {
  constructor(x, y, z) {
    this.x = x;
    this.y = y;
    this.z = z;
  }
  minus(v) { return new Vec3(this.x - v.x, this.y - v.y, this.z - v.z); }
  times(k) { return new Vec3(k * this.x, k * this.y, k * this.z); }
  dot(v) { return this.x * v.x + this.y * v.y + this.z * v.z; }
  cross(v) { return new Vec3(this.y * v.z - this.z * v.y, this.z * v.x - this.x * v.z, this.x * v.y - this.y * v.x); }
  length() { return Math.sqrt(this.dot(this)); }
  unit() { return this.times(1 / this.length()); }
}

const SIDE = 50, STRETCH = 40, BEND = 0.5;
const GRAVITY = new Vec3(0, 0, -0.1);

const strain = (a, b, rest) => a.minus(b).length() / rest - 1;
const normal = (a, b, c) => b.minus(a).cross(c.minus(a)).unit();

/* @differentiable */
export function f(vertices, quads) {
  let energy = 0;
  for (const vertex of vertices) energy -= GRAVITY.dot(vertex);
  for (const corners of quads) {
    const a = vertices[corners[0]], b = vertices[corners[1]], c = vertices[corners[2]], d = vertices[corners[3]];
    energy += STRETCH * (strain(a, b, 1) ** 2 + strain(a, d, 1) ** 2 + strain(a, c, Math.SQRT2) ** 2);
    energy += BEND * (1 - normal(a, b, c).dot(normal(a, c, d)));
  }
  return energy;
}

export const at = () => [
  list(SIDE * SIDE, (i) => new Vec3((i % SIDE) + uniform(0.2), Math.floor(i / SIDE) + uniform(0.2), uniform(0.3))),
  list((SIDE - 1) ** 2, (i) => {
    const first = i + Math.floor(i / (SIDE - 1));
    return [first, first + 1, first + SIDE + 1, first + SIDE];
  }),
];
