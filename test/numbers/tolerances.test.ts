import { expect, it } from 'vitest';
import { FLOATING } from '../../src/numbers/floating.js';
import { matrixOf, rotationMatrix } from '../../src/numbers/gate-matrices.js';
import * as t from '../../src/numbers/tolerances.js';
import { unitary } from '../../src/numbers/unitary.js';

it.each([
  ['a printed angle errs by more than a double does', Number.EPSILON, t.PRINTING_ERROR],
  ['printing is an ordinary error', t.PRINTING_ERROR, t.ORDINARY_ERROR],
  ['an ordinary error leaves an angle on the grid', t.ORDINARY_ERROR, t.ANGLE_NOISE],
  ['noise does not reach the next angle of the grid', t.ANGLE_NOISE, 1 / t.GRID],
  ['one noisy angle does not rule out a normal form', t.ANGLE_NOISE * Math.PI, t.NORMAL_FORM_ERROR],
  ['a normal form leaves the tolerance whole', t.NORMAL_FORM_ERROR, t.TOLERANCE],
  ['a defect of a matrix leaves the tolerance whole', t.LARGEST_DEFECT, t.TOLERANCE],
  ['rounding is no difference', t.ROUNDING, t.TOLERANCE],
  ['rounding chooses no pivot', t.ROUNDING, t.PIVOT_TIE - 1],
  ['the audit sees what an engine reports', t.REPLAY_MARGIN, t.TOLERANCE],
  ['neighbours on the grid differ', t.TOLERANCE, Math.PI / t.GRID],
  ['the bound on all states is looser than that on one', t.TOLERANCE, t.OPERATOR_TOLERANCE],
  ['equal matrices show no wrong output', t.OPERATOR_TOLERANCE, t.WRONG_AMPLITUDE],
  ['a probe rules out nothing that check accepts', t.TOLERANCE, Math.min(t.PROBE_MARGIN, t.GUESS_MARGIN)],
  ['a probe is above the drift of 1,000 gates', t.driftOver(1000), t.PROBE_MARGIN],
  ['a difference is not shown as none', Math.max(t.SHOWN_VALUE, t.SHOWN_NUMBER, t.SHOWN_ANGLE), t.TOLERANCE],
])('%s, by a factor of ten', (_, small, large) => {
  expect(large / small).toBeGreaterThan(9.99);
});

it('keeps a turn below the rounding in one builder of matrices, and not in the other', () => {
  const tiny = unitary(t.ROUNDING / 100, 0, 0);
  expect(FLOATING.isZero(rotationMatrix(FLOATING, tiny)[2])).toBe(true);
  expect(matrixOf(tiny)[4] / tiny.theta).toBeCloseTo(Math.PI / 2);
});
