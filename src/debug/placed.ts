// A placement renumbers a circuit's lines, and appends swaps that undo the routing. A fix must know of neither.
import type { MatchedPair } from '../problem/matching.js';
import type { Problem } from '../problem/problem.js';
import type { Circuit } from '../circuit/circuit.js';
import type { Fix, FixEdit } from '../circuit/edit.js';
import { control, renameLines } from '../circuit/gate.js';
import { firstSteps, sliceSteps } from '../circuit/steps.js';
import type { DebugResult } from './result.js';

export class Placed {
  /** The matched circuit without the swaps. */
  readonly circuit: Circuit;
  /** For each of its lines, that of the circuit as given. */
  private readonly lineOf: number[];

  private constructor(
    private readonly given: Circuit,
    private readonly matched: Circuit,
  ) {
    const indexes = new Map(given.lines.map(({ name }, line) => [name, line]));
    this.lineOf = matched.lines.map(({ name }) => indexes.get(name) as number);
    this.circuit = { ...matched, gates: matched.gates.slice(0, given.gates.length) };
  }

  /** Undefined if the matching has moved nothing. */
  static of(given: Circuit, { a, matching }: MatchedPair): Placed | undefined {
    const matched = a.design as Circuit;
    const hasMoved =
      matched.gates.length > given.gates.length ||
      matched.lines.some(({ name }, line) => name !== given.lines[line]?.name);
    const isOwn = matched.lines.length <= given.lines.length && !given.dynamic;
    return matching.inputs === 'map' && isOwn && hasMoved ? new Placed(given, matched) : undefined;
  }

  /** The same question about {@link circuit}: its outputs are where the swaps take them from. */
  withoutSwaps(problem: Problem): Problem {
    const { gates } = this.matched;
    const { length } = this.circuit.gates;
    const source = (line: number): number =>
      gates.slice(length).reduceRight((at, { targets: [x, y] }) => (at === x ? y : at === y ? x : at), line);
    const { a, ancillas } = problem;
    const steps = sliceSteps(a.steps, 0, firstSteps(a.steps, gates.length)[length]);
    return {
      ...problem,
      a: { ...a, steps, outputs: a.outputs.map(source) },
      ancillas: ancillas?.with(
        0,
        ancillas[0].map((ancilla) => ({ ...ancilla, line: source(ancilla.line) })),
      ),
    };
  }

  fixAsGiven({ edits }: Fix): Fix {
    return { edits: edits.map((edit) => this.editAsGiven(edit)) };
  }

  resultAsGiven(result: DebugResult): DebugResult {
    const { given, lineOf } = this;
    const { counterexample, superposition } = result;
    const asGiven = (input = ''): string =>
      given.lines.map((_, line) => input[lineOf.indexOf(line)] ?? '0').join('');
    return {
      ...result,
      circuit: given,
      counterexample: counterexample && { input: asGiven(counterexample.input) },
      ...(superposition && {
        superposition: {
          ...superposition,
          input: asGiven(superposition.input),
          otherInput: asGiven(superposition.otherInput),
        },
      }),
      fixes: result.fixes.map((fix) => this.fixAsGiven(fix)),
      groups: result.groups.map((group) => ({
        ...group,
        edits: group.edits.map((edit) => ({
          ...this.editAsGiven(edit),
          optional: edit.optional.map(({ line, positive }) => control(lineOf[line], positive)),
        })),
      })),
    };
  }

  private editAsGiven<Edit extends FixEdit>(edit: Edit): Edit {
    return { ...edit, gate: renameLines(edit.gate, this.lineOf) };
  }
}
