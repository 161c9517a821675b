// `--map place:2,0,1/0,1,2`: on which qubits of a compiled circuit the other's start, and on which they end.
import { InputError } from '../base/input-error.js';
import type { AnyDesign } from '../circuit/boolean-function.js';
import type { Circuit } from '../circuit/circuit.js';
import { qubitOrder, withLayout } from '../circuit/layout.js';
import { isCircuit } from '../circuit/specification.js';
import { masksBySide, type Masks } from './masks.js';
import { KEEP } from './named-masks.js';
import type { ProblemOptions } from './options.js';
import type { MatchedPair } from './pair.js';

/** For each line of one circuit, the qubit of the other on which it starts, and on which it ends. */
export interface Placement {
  readonly inputs: readonly number[];
  readonly outputs: readonly number[];
}

const PREFIX = 'place:';

export function mapOf({ inputs, outputs }: Placement): string {
  const [from, to] = [inputs.join(), outputs.join()];
  return PREFIX + (from === to ? from : `${from}/${to}`);
}

/** The side whose qubits a placement lists: the wider, or else the second. */
export const deviceSide = ([a, b]: readonly Circuit[]): number => (a.lines.length > b.lines.length ? 0 : 1);

/** Why a pair takes no placement, if it takes none. */
export function obstacleTo(designs: readonly AnyDesign[]): string | undefined {
  if (!designs.every(isCircuit)) return 'a side is no circuit';
  if (designs.some(({ layout }) => layout)) return 'a file has a layout of its own';
  if (designs.some(({ dynamic }) => dynamic)) return 'a circuit measures, resets or branches on its way';
  const { lines } = designs[deviceSide(designs)];
  const declares = lines.some(({ garbage, constant }) => garbage || constant === 1);
  return declares ? 'the circuit to be placed declares garbage or a constant 1' : undefined;
}

/** The placement that a map gives, if it is of that form. */
export function placementIn(map: string | undefined, designs: readonly AnyDesign[]): Placement | undefined {
  if (!map?.startsWith(PREFIX) || map.includes('=')) return undefined;
  const obstacle = obstacleTo(designs);
  if (obstacle) throw new InputError(`map: a placement does not apply, since ${obstacle}`);
  const [logical, physical] = (designs as Circuit[]).map(({ lines }) => lines.length).sort((x, y) => x - y);
  const lists = map.slice(PREFIX.length).split('/');
  if (lists.length > 2 || !lists.every((list) => /^\s*\d+\s*(,\s*\d+\s*)*$/.test(list)))
    throw new InputError(`map: "${map}" is not a placement such as place:2,0,1 or place:2,0,1/0,1,2`);
  const [inputs, outputs = inputs] = lists.map((list) => {
    const qubits = list.split(',').map(Number);
    if (qubits.length !== logical)
      throw new InputError(
        `map: the placement needs ${logical} qubits in each list, and has ${qubits.length}`,
      );
    qubits.forEach((qubit, k) => {
      if (qubit >= physical)
        throw new InputError(`map: the placement names qubit ${qubit}, but there are only ${physical}`);
      if (qubits.indexOf(qubit) < k) throw new InputError(`map: the placement names qubit ${qubit} twice`);
    });
    return qubits;
  });
  return { inputs, outputs };
}

/** The circuit as if layout comments gave the placement. Its lines are labelled by the qubits that they stand for. */
function placed(circuit: Circuit, placement: Placement): Circuit {
  const own = circuit.lines;
  const ends = qubitOrder(placement.outputs, own.length);
  const lines = qubitOrder(placement.inputs, own.length).map((qubit, line) => ({
    ...own[qubit],
    input: own[qubit].input ?? own[qubit].name,
    output: own[ends[line]].output ?? own[ends[line]].name,
  }));
  return withLayout({ ...circuit, lines, buses: undefined }, placement);
}

/** If the map is a placement: the designs with their lines in its order. */
export function withPlacement(
  designs: readonly AnyDesign[],
  options: ProblemOptions,
): AnyDesign[] | undefined {
  if (options.map === 'auto')
    throw new InputError(
      'map: only check looks for a placement; give the one that "check --map auto" prints',
    );
  const placement = placementIn(options.map, designs);
  if (!placement) return undefined;
  const side = deviceSide(designs as Circuit[]);
  return designs.with(side, placed(designs[side] as Circuit, placement));
}

/**
 * A program and a device both tend to call their qubits `q`. Where the program has all the names that an option
 * gives, they mean its qubits on both sides.
 */
export function masksOnLogicalQubits(placed: readonly AnyDesign[], options: ProblemOptions): Masks {
  const circuits = placed as readonly Circuit[];
  const program = circuits[1 - deviceSide(circuits)];
  const onBoth = (kind: keyof Masks): string | undefined => {
    const text = options[kind];
    if (text === undefined || /^[01.,-]*$/.test(text)) return text;
    try {
      const mask = masksBySide({ [kind]: text, register: options.register }, [program])[0][kind] ?? '';
      return circuits.map(({ lines }) => mask.padEnd(lines.length, KEEP)).join();
    } catch (error) {
      if (error instanceof InputError) return text;
      throw error;
    }
  };
  return { constants: onBoth('constants'), garbage: onBoth('garbage') };
}

/** Lines pair by position among those that count, so unlike declarations would shift them out of the placement. */
export function requirePlacementKept({ a, b }: MatchedPair): void {
  const [first, second] = [a, b].map(({ design }) =>
    (design as Circuit).lines.map(({ garbage, spare }) => !!garbage && !spare),
  );
  const isShifted =
    a.inputs.some(({ position }, k) => position !== b.inputs[k].position) ||
    first.some((isHidden, line) => isHidden !== (second[line] ?? isHidden));
  if (isShifted)
    throw new InputError(
      'map: the two sides have their constants or garbage on qubits that the placement does not pair',
    );
}
