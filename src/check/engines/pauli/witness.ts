// Inputs that a miter does not bring back, read off the observables that it changes.
import { countOnes } from '../../../simulate/block.js';
import { Random } from '../../../base/random.js';
import { PauliString, X, Z } from '../../../encode/pauli/pauli-string.js';
import { SIGNIFICANT_SHARE, WRONG_AMPLITUDE } from '../../../numbers/tolerances.js';
import type { Side, Witness } from '../../../problem/problem.js';
import type { Observable } from './propagation.js';

const INPUTS = 16;

/**
 * How likely a measurement of the observable is to go against the state in which the lines that `ones` has Z on are 1
 * and the rest 0, with `line` in |+⟩ if the observable stands for its X.
 */
function oddsAgainst({ terms, lost }: Observable, line: number, letter: number, ones: PauliString): number {
  let [mean, error] = [0, lost];
  for (const { pauli, weight, size } of terms) {
    error += 4 * SIGNIFICANT_SHARE * size;
    if (letter === X && pauli.at(line) & Z) continue;
    const bits = letter === X ? pauli.copy().set(line, 0).bits : pauli.bits;
    if (bits.some((word, w) => !(w & 1) && word !== 0)) continue;
    const signs = bits.reduce((all, word, w) => all + countOnes(word & ones.bits[w]), pauli.phase >> 1);
    mean += signs & 1 ? -weight : weight;
  }
  return (1 - (ones.at(line) ? -mean : mean) - error) / 2;
}

/**
 * A basis input, or for the X of a line the two that differ there, on which the observable is not what `pauli` was.
 * @param pauli X or Z on one line of `side`.
 */
export function witnessFrom(
  observable: Observable,
  pauli: PauliString,
  side: Side,
  inputCount: number,
): Witness | undefined {
  const line = pauli.factors()[0] >> 1;
  const letter = pauli.at(line);
  const random = new Random();
  for (let tried = 0; tried < INPUTS; tried++) {
    const input = new Uint8Array(inputCount).map(() => (tried === 0 ? 0 : random.below(2)));
    if (letter === X) input[side.inputs[line]] = 0;
    const ones = PauliString.identity(side.inputs.length);
    side.inputs.forEach((source, at) => input[source] && ones.set(at, Z));
    if (oddsAgainst(observable, line, letter, ones) < WRONG_AMPLITUDE ** 2) continue;
    if (letter === Z) return { kind: 'input', input };
    return { kind: 'phase', input, other: input.with(side.inputs[line], 1) };
  }
  return undefined;
}
