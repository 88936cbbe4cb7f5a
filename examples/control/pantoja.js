// Pantoja's algorithm: the exact Newton step for min F(v_N), where v_{i+1} = step(u_i, v_i), in time linear in N. Each control u_i is one number.
import { dot, grad, hessian, jacobian, matmul, matvec } from 'autodiff-runtime';
import { cost, START, step } from './pendulum.js';

const transposed = (M) => Array.from(M[0], (_, j) => M.map((row) => row[j]));

// Each has the control first, and then the state.
const slopesOf = jacobian(step, { wrt: [0, 1] }), curvatureOf = hessian((u, v, adjoint) => dot(adjoint, step(u, v)), { wrt: [0, 1] });

/** Works backward, and gives for each control the offset `c` and the gain `E` by which it answers a change of state. */
function feedback(controls, states) {
  const last = states.at(-1), laws = [];
  let adjoint = grad(cost)(last), a = adjoint, D = hessian(cost)(last);
  for (let i = controls.length - 1; i >= 0; i--) {
    const J = slopesOf(controls[i], states[i]), Jt = transposed(J), H = curvatureOf(controls[i], states[i], adjoint);
    const [[C, ...B], ...rows] = matmul(matmul(Jt, D), J).map((row, r) => row.map((entry, k) => entry + H[r][k]));
    const [byControl, ...byState] = matvec(Jt, a), E = B.map((entry) => entry / C);
    laws[i] = { J, E, c: -byControl / C };
    D = rows.map(([, ...A], r) => A.map((entry, k) => entry - B[r] * E[k]));
    a = byState.map((entry, r) => entry - E[r] * byControl);
    adjoint = matvec(Jt, adjoint).slice(1);
  }
  return laws;
}

export function newtonStep(controls) {
  const states = [START];
  for (const u of controls) states.push(step(u, states.at(-1)));
  let shift = START.map(() => 0);
  return feedback(controls, states).map(({ J, E, c }) => {
    const change = c - dot(E, shift);
    shift = matvec(J, [change, ...shift]);
    return change;
  });
}
