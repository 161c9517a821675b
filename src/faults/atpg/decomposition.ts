import { runSteps } from '../../simulate/lanes.js';
import { bareCircuit } from '../../circuit/circuit.js';
import { linesOf, renameLines, type Gate } from '../../circuit/gate.js';
import { InputError } from '../../base/input-error.js';
import { range } from '../../base/range.js';
import { BitMatrix } from '../bit-matrix.js';
import { smallCover } from '../cover/local-search.js';
import type { Fault } from '../models/fault.js';
import { countedFrom, levelAfter } from '../models/model-table.js';
import { runBack } from '../simulation/plain-bits.js';
import { inputNumber } from '../some-inputs.js';
import { subjectOf, type Subject } from '../subject.js';
import { simulateAllInputs } from '../table/bit-store.js';
import type { Search } from './search.js';

/** A piece touches at most this many lines, unless one gate needs more. */
const PIECE_LINES = 8;
/** A wider gate has too many local patterns to cover; its faults are left to the completion. */
const MAX_GATE_LINES = 10;
const EFFORT_PER_PIECE = 0.02;

/** The gates from `from` up to `to`, and the lines that they touch. */
interface Piece {
  readonly from: number;
  readonly to: number;
  readonly lines: readonly number[];
}

/** A test as far as it is fixed: the state after the pieces solved so far. */
type Vector = (number | undefined)[];

function cut(gates: readonly Gate[]): Piece[] {
  const pieces: Piece[] = [];
  for (let from = 0, to = 1; from < gates.length; from = to++) {
    let lines = linesOf(gates[from]);
    for (; to < gates.length; to++) {
      const wider = [...new Set([...lines, ...linesOf(gates[to])])];
      if (wider.length > Math.max(PIECE_LINES, lines.length)) break;
      lines = wider;
    }
    pieces.push({ from, to, lines });
  }
  return pieces;
}

/** A piece as a circuit of its own, with the faults that lie wholly within it. */
function extract(
  { subject, faults }: Search,
  { from, to, lines }: Piece,
): { local: Subject; faults: Fault[] } {
  const localLine: number[] = [];
  lines.forEach((line, k) => (localLine[line] = k));
  const gates = subject.circuit.gates.slice(from, to).map((gate) => renameLines(gate, localLine));
  const inside = faults.flatMap((fault) => {
    if (fault.gate < from || levelAfter(fault) > to) return [];
    if (!fault.lines.every((line) => lines.includes(line))) return [];
    return { ...countedFrom(fault, from), lines: fault.lines.map((line) => localLine[line]) };
  });
  return { local: subjectOf(bareCircuit(lines.length, gates)), faults: inside };
}

/** For each vector, a local pattern that agrees with it; then the patterns that need new vectors. */
function choosePatterns(
  search: Search,
  piece: Piece,
  local: Subject,
  faults: Fault[],
  vectors: Vector[],
): string[] {
  const { budget, random } = search;
  const patterns = range(2 ** piece.lines.length).map((column) => inputNumber(local, column));
  const agrees = (vector: Vector, column: number): boolean =>
    piece.lines.every(
      (line, i) => vector[line] === undefined || vector[line] === Number(patterns[column][i]),
    );
  const matrix = new BitMatrix(faults.length + vectors.length, patterns.length, budget);
  matrix.words.set(simulateAllInputs(local, faults, budget).words);
  vectors.forEach((vector, v) =>
    patterns.forEach((_, c) => agrees(vector, c) && matrix.set(faults.length + v, c)),
  );
  const chosen = smallCover(matrix, { budget, random, effort: EFFORT_PER_PIECE });
  const unused = new Set(chosen);
  const reused = vectors.map((vector) => {
    const column = [...unused, ...chosen].find((candidate) => agrees(vector, candidate)) as number;
    unused.delete(column);
    return column;
  });
  return [...reused, ...unused].map((column) => patterns[column]);
}

function advance(piece: Piece, { steps }: Subject, patterns: string[], vectors: Vector[]): void {
  patterns.forEach((pattern, v) => {
    const state = Int32Array.from(pattern, Number);
    runSteps(steps, 0, steps.count, state);
    piece.lines.forEach((line, i) => ((vectors[v] ??= [])[line] = state[i] & 1));
  });
}

/**
 * Patel, Hayes and Markov's decomposition: cut the cascade into narrow pieces, cover each in turn while
 * reusing the partial vectors so far, set the free bits to 0, and run all vectors backwards.
 */
export async function testByDecomposition(search: Search): Promise<void> {
  const { subject } = search;
  if (subject.fourValued) throw new InputError('the decomposition strategy takes no V or V+ gates');
  const { lines, gates } = subject.circuit;
  const vectors: Vector[] = [];
  for (const piece of cut(gates)) {
    await search.budget.breathe();
    search.report({ stage: 'covering the pieces', fraction: piece.from / gates.length });
    const { local, faults } = extract(search, piece);
    const patterns =
      piece.lines.length <= MAX_GATE_LINES
        ? choosePatterns(search, piece, local, faults, vectors)
        : vectors.map((vector) => piece.lines.map((line) => vector[line] ?? 0).join(''));
    advance(piece, local, patterns, vectors);
  }
  for (const vector of vectors) {
    search.draft(
      runBack(
        subject,
        lines.map((_, line) => vector[line] ?? 0),
        gates.length,
      ),
    );
  }
}
