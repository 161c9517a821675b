import type { Circuit } from '../circuit/circuit.js';
import { control, toffoli, type Control, type Gate } from '../circuit/gate.js';
import type { Budget } from '../base/budget.js';
import { Kronecker } from '../encode/kronecker.js';
import { cancelCnots } from './cancel-pairs.js';
import type { Diagrams, FunctionDiagrams } from './diagrams.js';
import { minimizeEsop } from './esop-minimizer.js';
import { ABSENT, NEGATIVE, POSITIVE, TermSpace, type Term } from './esop-terms.js';
import { standardLines, TooLarge, type Target } from './target.js';

/** A line for each input and each output, and a Toffoli gate for each product of a minimised ESOP. */
export async function esopCircuit(
  target: Target,
  { values, cares }: FunctionDiagrams,
  maxTerms: number,
  budget: Budget,
): Promise<Circuit> {
  const space = new TermSpace(target.inputs.length, target.outputs.length);
  const terms = await minimizeEsop(space, kroneckerTerms(values, space, maxTerms), cares, budget);
  // Products that go to the same outputs stand together, so that the CNOTs between them cancel.
  const sorted = terms
    .map((term) => ({ term, lines: space.outputsOf(term).map((output) => space.inputs + output) }))
    .sort((x, y) => compareLists(x.lines, y.lines));
  const gates = sorted.flatMap(({ term, lines }): Gate[] => {
    const controls: Control[] = [];
    for (let input = 0; input < space.inputs; input++) {
      const literal = space.input(term, input);
      if (literal !== ABSENT) controls.push(control(input, literal === POSITIVE));
    }
    if (controls.length < 2) return lines.map((line) => toffoli(controls, line));
    // Between two rounds of CNOTs, a change of the first line reaches all the others.
    const fanOut = lines.slice(1).map((line) => toffoli([control(lines[0])], line));
    return [...fanOut, toffoli(controls, lines[0]), ...fanOut];
  });
  return { lines: standardLines(target, space.inputs + space.outputs), gates: cancelCnots(gates) };
}

/** @throws TooLarge if the outputs take more than `maxTerms` terms, or many times as many functions to find. */
function kroneckerTerms({ kernel, roots }: Diagrams, space: TermSpace, maxTerms: number): Term[] {
  const tooLarge = (): TooLarge => new TooLarge(`no ESOP of up to ${maxTerms} products was found`);
  const kronecker = new Kronecker({
    topVariable: (f) => kernel.topVariable(f),
    split: (f) => [kernel.low(f), kernel.xor(kernel.low(f), kernel.high(f)), kernel.high(f)],
    tick(counted) {
      if (counted > 8 * maxTerms) throw tooLarge();
      kernel.store.tick();
    },
  });
  if (roots.reduce((total, root) => total + kronecker.count(root), 0n) > maxTerms) throw tooLarge();
  const times = (term: Term, literal: number): Term =>
    space.withInput(term, literal >> 1, literal & 1 ? NEGATIVE : POSITIVE);
  return roots.flatMap((root, k) =>
    kronecker.products(root, maxTerms, space.togglingOutput(space.blank, k), times),
  );
}

function compareLists(x: readonly number[], y: readonly number[]): number {
  const at = x.findIndex((value, i) => value !== y[i]);
  return at < 0 || at >= y.length ? x.length - y.length : x[at] - y[at];
}
