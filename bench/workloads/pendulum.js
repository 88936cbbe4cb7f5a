// Time stepping on scalars.
export const STEPS = 1000, DT = 0.01;

/* @differentiable */
export function f(p) {
  const [k, drag] = p;
  let angle = p[2], speed = 0;
  for (let i = 0; i < STEPS; i++) {
    speed -= DT * (k * Math.sin(angle) + drag * speed);
    angle += DT * speed;
  }
  return angle * angle + speed * speed;
}
export const at = () => [Float64Array.of(9.81, 0.3, 1)];

const tape = new Float64Array(3 * STEPS);
export function byHand(g, p) {
  const [k, drag] = p;
  let angle = p[2], speed = 0;
  for (let i = 0; i < STEPS; i++) {
    tape[3 * i] = angle;
    tape[3 * i + 1] = speed;
    speed -= DT * (k * (tape[3 * i + 2] = Math.sin(angle)) + drag * speed);
    angle += DT * speed;
  }
  let dAngle = 2 * angle, dSpeed = 2 * speed, dK = 0, dDrag = 0;
  for (let i = STEPS - 1; i >= 0; i--) {
    dSpeed += DT * dAngle;
    const d = -DT * dSpeed;
    dK += d * tape[3 * i + 2];
    dDrag += d * tape[3 * i + 1];
    dAngle += d * k * Math.cos(tape[3 * i]);
    dSpeed += d * drag;
  }
  g[0] = dK; g[1] = dDrag; g[2] = dAngle;
  return angle * angle + speed * speed;
}
