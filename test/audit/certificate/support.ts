import { STRENGTHENINGS } from '../../../src/audit/certificate/claim.js';
import { plainMiter } from '../../../src/audit/certificate/miter.js';
import { Refusal } from '../../../src/audit/certificate/refusal.js';
import { Budget } from '../../../src/base/budget.js';
import { proveByRotations } from '../../../src/check/certify/by-rotations.js';
import type { Circuit } from '../../../src/circuit/circuit.js';
import { control, toffoli } from '../../../src/circuit/gate.js';
import type { Problem } from '../../../src/problem/problem.js';
import { range } from '../../meaning/scenario.js';

/** A certificate from its steps, which `;` separates. */
export const proof = (steps: string) => `revdd-certificate 1\n${steps.split(/; */).join('\n')}\nend\n`;

function unlessRefused(make: () => string[]): string[] {
  try {
    return make();
  } catch (error) {
    if (error instanceof Refusal) return [];
    throw error;
  }
}

/** Steps that call the root of the miter false, by each rule and by none. */
export function graphSteps(problem: Problem): string[] {
  const { kind, root } = plainMiter(problem, new Budget());
  const gates = [...kind.keys()].filter((node) => kind[node] > 0).join(' ');
  const steps = [`table ${root} 0`, `sum ${root} 0`, `clause ${root ^ 1} : ${gates}`, ''];
  return steps.map((step) => `graph ${kind.length}; ${step}`);
}

/** Certificates that assert the claim in one step of each kind, true or not, and under each stronger claim. */
export function blindProofs(given: Problem): string[] {
  return ['', ...STRENGTHENINGS.keys()].flatMap((claim) => {
    const problem = () => STRENGTHENINGS.get(claim)?.(given) ?? given;
    const byGraph = unlessRefused(() => graphSteps(problem()));
    const byRotations = unlessRefused(() => [proveByRotations(problem(), new Budget()).join(';')]);
    return [...byGraph, ...byRotations, 'rotations'].map((steps) => proof(`${claim}; ${steps}`));
  });
}

/**
 * b += a with no ancilla (Takahashi, Tani and Kunihiro, Quantum Addition Circuits and Unbounded Fan-Out). No line
 * ever holds a carry, so against another adder it takes clauses.
 */
export function adderWithoutCarries(bits: number): Circuit {
  const flip = (target: number, ...controls: number[]) =>
    toffoli(
      controls.map((line) => control(line)),
      target,
    );
  const upper = range(bits).slice(1);
  const spread = upper.slice(1).map((i) => flip(i, i - 1));
  const carry = (i: number) => flip(i, i - 1, bits + i - 1);
  const sum = (i: number) => flip(bits + i, i);
  const gates = [
    upper.map(sum),
    spread.toReversed(),
    upper.map(carry),
    upper.toReversed().flatMap((i) => [sum(i), carry(i)]),
    spread,
    range(bits).map(sum),
  ];
  return {
    lines: ['a', 'b'].flatMap((name) => range(bits).map((i) => ({ name: `${name}${i}` }))),
    gates: gates.flat(),
  };
}
