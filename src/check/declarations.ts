import type { Circuit, Line } from '../circuit/circuit.js';
import { InputError } from '../circuit/input-error.js';
import { isCircuit, type Design } from '../circuit/specification.js';
import { partnersByLabel, portsOf } from './ports.js';

/** Masks as in a `.real` header. */
export interface Masks {
  readonly constants?: string;
  readonly garbage?: string;
}

/** The circuit with its declarations replaced by those of the masks that are given. */
export function withMasks(circuit: Circuit, { constants, garbage }: Masks): Circuit {
  const lines = circuit.lines.map((line, i): Line => {
    const held = constants?.[i] === '-' ? undefined : (Number(constants?.[i]) as 0 | 1);
    return { ...line, ...(constants && { constant: held }), ...(garbage && { garbage: garbage[i] === '1' }) };
  });
  return { ...circuit, lines };
}

/** Splits `MASK` or `MASK_A,MASK_B` between the sides. One mask goes to each circuit of its length. */
function assignMask(option: keyof Masks, text: string | undefined, sides: Design[]): (string | undefined)[] {
  if (text === undefined) return [];
  const widths = sides.map((side) => (isCircuit(side) ? side.lines.length : undefined));
  const parts = text.split(',');
  if (parts.length > 2 || !parts.every((part) => /^[01-]*$/.test(part))) {
    throw new InputError(`${option}: "${text}" is not a mask of 0, 1 and -, nor two with a comma between`);
  }
  const masks = widths.map((width, side) =>
    parts.length === 2 ? parts[side] : width === text.length ? text : '',
  );
  if (masks.every((mask) => !mask) || masks.some((mask, side) => mask && mask.length !== widths[side])) {
    const expected = widths.filter((width) => width !== undefined).join(' and ');
    throw new InputError(
      `${option}: the mask "${text}" has the wrong length for circuits of ${expected} lines`,
    );
  }
  return masks.map((mask) => mask || undefined);
}

/** The masks of a circuit, or of a specification with as many inputs as outputs. */
function masksOf(design: Design): Required<Masks> | undefined {
  const [inputs, outputs] = isCircuit(design)
    ? [design.lines, design.lines]
    : [design.inputs, design.outputs];
  if (inputs.length !== outputs.length) return undefined;
  return {
    constants: inputs.map(({ constant }) => constant ?? '-').join(''),
    garbage: outputs.map(({ garbage }) => (garbage ? '1' : '-')).join(''),
  };
}

const declaresNothing = (masks?: Masks): boolean => !/[01]/.test(`${masks?.constants}${masks?.garbage}`);

function usedWidth({ gates }: Circuit): number {
  let last = -1;
  for (const { controls, targets } of gates) {
    for (const { line } of controls) last = Math.max(last, line);
    for (const line of targets) last = Math.max(last, line);
  }
  return last + 1;
}

/** Reorders the masks of `other` for a circuit that has all its labels in another order. */
function followLabels(circuit: Circuit, other: Design, masks: Required<Masks>): Masks {
  if (!isCircuit(other)) return masks;
  const none = '-'.repeat(other.lines.length);
  const undeclared = withMasks(other, { constants: none, garbage: none });
  const reorder = (mask: string, direction: 'inputs' | 'outputs'): string =>
    partnersByLabel(portsOf(circuit, direction), portsOf(undeclared, direction))
      ?.map(({ position }) => mask[position])
      .join('') ?? mask;
  return { constants: reorder(masks.constants, 'inputs'), garbage: reorder(masks.garbage, 'outputs') };
}

/**
 * Whether all that a circuit declares is that its lines beyond the other side's are garbage, as after routing.
 * They may be declared 0 too, if there are masks to take over: without, the interfaces match as they are.
 */
function endsInAncillas({ lines }: Circuit, other: Required<Masks>): boolean {
  const allowed = declaresNothing(other) ? undefined : 0;
  return lines
    .slice(other.constants.length)
    .every(({ constant, garbage }) => garbage && (constant === undefined || constant === allowed));
}

/** Whether a circuit is wider than the other side, and declares nothing on the lines that they share. */
export function mayHaveAncillas(design: Design, other: Design): boolean {
  const width = masksOf(other)?.constants.length ?? Infinity;
  if (!isCircuit(design) || design.lines.length <= width) return false;
  return declaresNothing(masksOf({ lines: design.lines.slice(0, width), gates: [] }));
}

/**
 * A circuit that declares nothing drops idle trailing lines to reach the other's width, and takes its masks.
 * So does one whose lines beyond that width are all garbage; those start at 0.
 * @param ancillas Whether to take such lines as garbage though they are not declared so.
 */
function adopt(design: Design, other: Design, ancillas: boolean, note: (what: string) => void): Design {
  const masks = masksOf(other);
  if (!isCircuit(design) || !masks) return design;
  const width = masks.constants.length;
  const extra = design.lines.length - width;
  const idle = declaresNothing(masksOf(design)) && (extra === 0 || (extra > 0 && usedWidth(design) <= width));
  if (!idle && !(mayHaveAncillas(design, other) && (ancillas || endsInAncillas(design, masks))))
    return design;
  if (extra > 0) {
    const lines = `${extra} ${idle ? 'idle' : 'unobserved'} trailing line${extra === 1 ? '' : 's'}`;
    note(`has ${lines}, ${idle ? 'left out of the comparison' : 'taken to start at 0'}`);
  }
  const asAncilla = (line: Line): Line => ({ ...line, constant: line.constant ?? 0, garbage: true });
  const trailing = idle ? [] : design.lines.slice(width).map(asAncilla);
  let own: Circuit = { lines: design.lines.slice(0, width), gates: design.gates };
  if (!declaresNothing(masks)) {
    note("takes over the other side's constants and garbage");
    own = withMasks(own, followLabels(own, other, masks));
  }
  return { ...own, lines: [...own.lines, ...trailing] };
}

/** Both sides with the constants and garbage that count, and a note on each change to what they declare. */
export function settleDeclarations(
  sides: [Design, Design],
  overrides: Masks & { readonly ancillas?: boolean },
  names: readonly string[],
): { sides: Design[]; notes: string[] } {
  const constants = assignMask('constants', overrides.constants, sides);
  const garbage = assignMask('garbage', overrides.garbage, sides);
  const notes: string[] = [];
  const overridden = (design: Design, side: number): Design =>
    isCircuit(design) && (constants[side] ?? garbage[side])
      ? withMasks(design, { constants: constants[side], garbage: garbage[side] })
      : design;
  const given = sides.map(overridden);
  // The overrides come again last: a mask of dashes must not be replaced by the other side's.
  const settled = given.map((design, side) =>
    overridden(
      adopt(design, given[1 - side], overrides.ancillas ?? false, (what) =>
        notes.push(`${names[side]} ${what}`),
      ),
      side,
    ),
  );
  return { sides: settled, notes };
}
