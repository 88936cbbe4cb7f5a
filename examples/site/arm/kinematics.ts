import { argmin } from 'autodiff-runtime';
import { mat2d, vec2 } from 'gl-matrix';

export interface Disc { centre: vec2; radius: number }

/** Where each joint is, from the base to the tip. */
export function joints(angles: number[]): vec2[] {
  const frame: mat2d = [1, 0, 0, 1, 0, 0], places: vec2[] = [[0, 0]];
  for (const angle of angles) {
    mat2d.rotate(frame, frame, angle);
    mat2d.translate(frame, frame, [0, -1]);
    places.push(vec2.transformMat2d([0, 0], [0, 0], frame));
  }
  return places;
}

/** Reach the target, keep clear of obstacles, and bend little. */
function cost(angles: number[], target: Disc, obstacles: Disc[]) {
  const places = joints(angles);
  let sum = vec2.squaredDistance(places[angles.length], target.centre);
  for (let i = 1; i < places.length; i++) {
    for (const { centre, radius } of obstacles) {
      const gap = vec2.distance(places[i], centre) - radius;
      if (gap < 0.35) sum += 4 * (0.35 - gap) ** 2;
    }
  }
  return angles.reduce((total, angle) => total + 0.01 * angle ** 2, sum);
}

export const pose = (start: number[], target: Disc, obstacles: Disc[], onProgress: () => boolean) =>
  argmin((angles) => cost(angles, target, obstacles), start, { tolerance: 1e-6, onProgress });
