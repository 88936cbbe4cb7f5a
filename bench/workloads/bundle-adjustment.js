// ADBench's bundle adjustment: how far weighted projections of points fall from the features that cameras saw.
// A camera is 11 numbers: axis-angle rotation (3), centre (3), focal length, principal point (2), radial distortion (2).
import { list, uniform } from './inputs.js';

const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const cross = (a, b) => [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];

/** Rodrigues' formula, with its first-order limit at a zero angle. */
function rotate(rotation, v) {
  const squaredAngle = dot(rotation, rotation), turn = cross(rotation, v);
  if (squaredAngle === 0) return [v[0] + turn[0], v[1] + turn[1], v[2] + turn[2]];
  const angle = Math.sqrt(squaredAngle), cos = Math.cos(angle);
  const across = Math.sin(angle) / angle, along = ((1 - cos) * dot(rotation, v)) / squaredAngle;
  return [
    cos * v[0] + across * turn[0] + along * rotation[0],
    cos * v[1] + across * turn[1] + along * rotation[1],
    cos * v[2] + across * turn[2] + along * rotation[2],
  ];
}

function project(camera, point) {
  const [rx, ry, rz, cx, cy, cz, focal, u0, v0, k1, k2] = camera;
  const [x, y, depth] = rotate([rx, ry, rz], [point[0] - cx, point[1] - cy, point[2] - cz]);
  const u = x / depth, v = y / depth, r2 = u * u + v * v;
  const zoom = focal * (1 + r2 * (k1 + k2 * r2));
  return [u0 + zoom * u, v0 + zoom * v];
}

/* @differentiable */
export function residual(camera, point, weight, feature) {
  const [u, v] = project(camera, point);
  return [weight * (u - feature[0]), weight * (v - feature[1])];
}

/**
 * Two reprojection errors for each observation, then one error for each weight.
 * @differentiable
 */
export function residuals({ cameras, points, weights }, observations) {
  const count = observations.length, errors = new Float64Array(3 * count);
  for (let i = 0; i < count; i++) {
    const { camera, point, feature } = observations[i];
    const [du, dv] = residual(cameras[camera], points[point], weights[i], feature);
    errors[2 * i] = du;
    errors[2 * i + 1] = dv;
    errors[2 * count + i] = 1 - weights[i] ** 2;
  }
  return errors;
}

/* @differentiable */
export function f(scene, observations) {
  let sum = 0;
  for (const error of residuals(scene, observations)) sum += error * error;
  return sum;
}

const CAMERAS = 21, POINTS = 500, OBSERVATIONS = 3000;

export function at(scale = 1) {
  const pointCount = POINTS * scale, observationCount = OBSERVATIONS * scale;
  const pose = () => [uniform(0.3), uniform(0.3), uniform(0.3), uniform(), uniform(), uniform() - 8];
  const lens = () => [400 + uniform(20), uniform(5), uniform(5), uniform(0.05), uniform(0.01)];
  const cameras = list(CAMERAS, () => [...pose(), ...lens()]);
  const points = list(pointCount, () => [uniform(2), uniform(2), uniform(2)]);
  const weights = Float64Array.from({ length: observationCount }, () => 0.8 + uniform(0.2));
  const observations = list(observationCount, (i) => {
    const camera = i % CAMERAS, point = i % pointCount;
    return { camera, point, feature: project(cameras[camera], points[point]).map((pixel) => pixel + uniform(2)) };
  });
  return [{ cameras, points, weights }, observations];
}
