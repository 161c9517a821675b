import type { AnyDesign } from '../circuit/boolean-function.js';
import type { Circuit, Line } from '../circuit/circuit.js';
import { InputError } from '../base/input-error.js';
import { isCircuit } from '../circuit/specification.js';
import { KEEP, masksByName } from './named-masks.js';
import type { DeclarationOptions } from './options.js';

/** Masks as in a `.real` header. A `.` leaves a line as it is declared. */
export interface Masks {
  readonly constants?: string;
  readonly garbage?: string;
}

/** The circuit with its declarations replaced by those of the masks that are given. */
export function withMasks(circuit: Circuit, { constants, garbage }: Masks): Circuit {
  if (!constants && !garbage) return circuit;
  const lines = circuit.lines.map((line, i): Line => {
    const [start, end] = [constants?.[i] ?? KEEP, garbage?.[i] ?? KEEP];
    const constant = start === '-' ? undefined : (Number(start) as 0 | 1);
    return { ...line, ...(start !== KEEP && { constant }), ...(end !== KEEP && { garbage: end === '1' }) };
  });
  return { ...circuit, lines };
}

/** Splits `MASK` or `MASK_A,MASK_B` between the sides. One mask goes to each circuit of its length. */
function assignMask(
  option: keyof Masks,
  { [option]: text, register }: DeclarationOptions,
  sides: readonly AnyDesign[],
): (string | undefined)[] {
  if (text === undefined) return [];
  const widths = sides.map((side) => (isCircuit(side) ? side.lines.length : undefined));
  const parts = text.split(',');
  // `0..1` is a range of lines, unless it is one of two masks.
  const marks =
    parts.length === 2 && parts.every((part, side) => !part || part.length === widths[side])
      ? /^[01.-]*$/
      : /^[01-]*$/;
  if (parts.length > 2 || !parts.every((part) => marks.test(part)))
    return masksByName(option, text, sides, register);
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

/** What the options `constants` and `garbage` say of each side. */
export function masksBySide(options: DeclarationOptions, sides: readonly AnyDesign[]): Masks[] {
  const constants = assignMask('constants', options, sides);
  const garbage = assignMask('garbage', options, sides);
  return sides.map((_, side) => ({ constants: constants[side], garbage: garbage[side] }));
}

/** Whether a mask says how every line starts or ends, and does not just add to what is declared. */
export function replacesAll(mask: string | undefined): boolean {
  return mask !== undefined && !mask.includes(KEEP);
}

export function declaresNothing(lines: readonly Line[]): boolean {
  return lines.every(({ constant, garbage }) => constant === undefined && !garbage);
}
