import type { AnyDesign } from '../circuit/boolean-function.js';
import type { Circuit, Line } from '../circuit/circuit.js';
import { isCircuit } from '../circuit/specification.js';
import { counted } from '../base/wording.js';
import { declaresNothing, masksBySide, replacesAll, withMasks, type Masks } from './masks.js';
import type { ProblemOptions } from './options.js';
import { haveSameSize } from './ports.js';
import { masksTakenOver } from './take-over.js';
import {
  firstLines,
  isDroppableSpare,
  layoutLeavesGarbage,
  neededWidth,
  sharedInputs,
  widthOf,
  withAncillas,
  withSpareMarks,
} from './trailing-lines.js';

type Options = Pick<
  ProblemOptions,
  'constants' | 'garbage' | 'register' | 'ancillas' | 'cleanAncillas' | 'map'
>;

/** One operand while its declarations are settled. */
interface Operand {
  readonly name: string;
  /** Before any option. */
  readonly given: AnyDesign;
  readonly overrides: Masks;
  /** The fewest lines that its measurements need. */
  readonly least: number;
  design: AnyDesign;
}

function isPlain({ given }: Operand, width?: number): boolean {
  return isCircuit(given) && declaresNothing(given.lines.slice(0, width));
}

function fit([a, b]: readonly Operand[]): boolean {
  return haveSameSize(a.design, b.design);
}

function hasSpare({ design }: Operand): boolean {
  return isCircuit(design) && design.lines.some(isDroppableSpare);
}

/** Drops idle trailing lines to reach `width`, and beyond it the spare qubits, which would hide relative phase. */
function dropIdleLines(operands: readonly Operand[], width: number, notes: string[]): void {
  const spare = operands.some(hasSpare);
  if (!spare && operands.every(({ design }) => widthOf(design) === width)) return;
  // Masks that make the interfaces fit have given each line its part.
  const isPlaced = ({ overrides }: Operand): boolean =>
    fit(operands) && !!(overrides.constants ?? overrides.garbage);
  const needed = operands.map((operand) =>
    Math.max(operand.least, neededWidth(operand.design, isPlain(operand) && !isPlaced(operand))),
  );
  const target = spare ? Math.min(width, Math.max(...needed)) : width;
  operands.forEach((operand, side) => {
    const { design, name } = operand;
    if (!isCircuit(design) || needed[side] > target || design.lines.length <= target) return;
    const dropped = counted(design.lines.length - target, 'idle trailing line');
    notes.push(`${name} has ${dropped}, left out of the comparison`);
    operand.design = firstLines(design, target);
  });
}

/** Makes ancillas of the lines beyond `width`, if told to or if a layout leaves them spare. False if it does not. */
function hideTrailingLines(operand: Operand, width: number, options: Options, notes: string[]): boolean {
  const trailing = (operand.design as Circuit).lines.slice(width);
  const isRouted = isPlain(operand, width) && trailing.every(({ spare, garbage }) => spare && garbage);
  if (!options.ancillas && !options.cleanAncillas && !isRouted) return false;
  if (options.ancillas) {
    const start = trailing.some(({ constant }) => constant === 1) ? 'at 0 unless declared 1' : 'at 0';
    notes.push(
      `${operand.name} has ${counted(trailing.length, 'unobserved trailing line')}, taken to start ${start}`,
    );
  }
  operand.design = withAncillas(operand.design as Circuit, width, !options.ancillas);
  return true;
}

/** Gives a plain side the other's masks on the first `width` lines, but for those that an option has set. */
function takeOver(operands: readonly Operand[], width: number, { map }: Options, notes: string[]): void {
  const shared = operands.map(({ design }) => (isCircuit(design) ? firstLines(design, width) : design));
  operands.forEach((operand, side) => {
    const { design, overrides, name } = operand;
    const [own, other] = [shared[side] as Circuit, shared[1 - side]];
    if (!isCircuit(design) || !isPlain(operand, width)) return;
    if (isCircuit(other) && declaresNothing(other.lines)) return;
    const masks = masksTakenOver(own, other, map, side === 0);
    const taken = (['constants', 'garbage'] as const).filter(
      (kind) => overrides[kind] === undefined && /[01]/.test(masks[kind]),
    );
    if (taken.length === 0) return;
    notes.push(`${name} takes over the other side's ${taken.join(' and ')}`);
    const { lines } = withMasks(own, Object.fromEntries(taken.map((kind) => [kind, masks[kind]])));
    // What stands for spare qubits has to come back clean as they do.
    const isSpare = isCircuit(other) && other.lines.every(({ garbage, spare }) => !garbage || spare);
    const marked = (line: Line): Line =>
      line.garbage && isSpare && taken.includes('garbage') ? { ...line, spare: 'used' } : line;
    operand.design = { ...design, lines: [...lines.map(marked), ...design.lines.slice(width)] };
  });
}

/** Where the interfaces fit as they are, the options still say how the wider side's last ancillas must end. */
function markDeclaredAncillas(operands: readonly Operand[], width: number, options: Options): void {
  if (!options.ancillas && !options.cleanAncillas) return;
  const spare = options.ancillas ? undefined : 'used';
  for (const operand of operands) {
    if (!isCircuit(operand.design)) continue;
    const lines = operand.design.lines.map((line, i): Line =>
      i >= width && line.garbage && line.constant !== undefined ? { ...line, spare } : line,
    );
    operand.design = { ...operand.design, lines };
  }
}

function reconcile(operands: readonly Operand[], options: Options, notes: string[]): void {
  const narrowest = (): number => Math.min(...operands.map(({ design }) => widthOf(design) ?? NaN));
  if (Number.isNaN(narrowest())) return;
  if (!fit(operands) || operands.some(hasSpare)) dropIdleLines(operands, narrowest(), notes);
  const width = narrowest();
  if (fit(operands)) return markDeclaredAncillas(operands, width, options);
  const wider = operands.find(({ design }) => widthOf(design) !== width);
  if (wider && !(isCircuit(wider.design) && hideTrailingLines(wider, width, options, notes))) return;
  takeOver(operands, width, options, notes);
}

function withoutSpareMarks(design: AnyDesign): AnyDesign {
  if (!isCircuit(design) || !design.lines.some(({ spare }) => spare)) return design;
  return { ...design, lines: design.lines.map((line) => ({ ...line, spare: undefined })) };
}

/**
 * Both sides with the constants and garbage that count, and a note on each change to what they declare.
 * A line that is left with both `garbage` and `spare` is a clean ancilla.
 * @param least For each side, the fewest lines to which it may be cut.
 */
export function settleDeclarations(
  sides: readonly AnyDesign[],
  options: Options,
  names: readonly string[],
  least: readonly number[],
): { sides: AnyDesign[]; notes: string[] } {
  const overrides = masksBySide(options, sides);
  const operandsOf = (designs: readonly AnyDesign[]): Operand[] =>
    designs.map((given, side) => ({
      name: names[side],
      given,
      overrides: overrides[side],
      least: least[side],
      design: isCircuit(given) ? withMasks(given, overrides[side]) : given,
    }));
  const ordinary = operandsOf(sides);
  const leavesGarbage = sides.map((design, side) => layoutLeavesGarbage(design, ordinary[1 - side].design));
  const settled = (operands: readonly Operand[]): AnyDesign[] =>
    operands.map(({ design }, side) =>
      leavesGarbage.includes(true) || (replacesAll(overrides[side].garbage) && !options.cleanAncillas)
        ? withoutSpareMarks(design)
        : design,
    );
  const marked = (design: AnyDesign, side: number): AnyDesign => {
    if (!leavesGarbage[side]) return withSpareMarks(design, sharedInputs(sides));
    // Against a circuit that hides nothing, idle qubits are known to end where they start.
    const other = ordinary[1 - side].design;
    const hidesNothing = isCircuit(other) && declaresNothing(other.lines);
    return hidesNothing ? design : withSpareMarks(design, Infinity);
  };
  const operands = operandsOf(sides.map(marked));
  const notes: string[] = [];
  reconcile(operands, options, notes);
  // A file written from a routed circuit has its idle spare qubits as ordinary lines.
  if (!fit(operands) && fit(ordinary)) return { sides: settled(ordinary), notes: [] };
  return { sides: settled(operands), notes };
}
