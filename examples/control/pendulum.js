// A torque brings a pendulum to rest at an angle. The state is the angle, the speed, and the effort so far.
const DT = 0.1, TARGET = 0.8;

export const START = [0, 0, 0];

export const step = (torque, [angle, speed, effort]) =>
  [angle + DT * speed, speed + DT * (torque - Math.sin(angle) - 0.5 * speed), effort + DT * torque ** 2];

export const cost = ([angle, speed, effort]) => 10 * ((angle - TARGET) ** 2 + speed ** 2) + effort;

export const totalCost = (controls) => cost(controls.reduce((state, torque) => step(torque, state), START));
