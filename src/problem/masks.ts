import type { AnyDesign } from '../circuit/boolean-function.js';
import type { Circuit, Line } from '../circuit/circuit.js';
import { InputError } from '../base/input-error.js';
import { isCircuit } from '../circuit/specification.js';

/** Masks as in a `.real` header. */
export interface Masks {
  readonly constants?: string;
  readonly garbage?: string;
}

/** The circuit with its declarations replaced by those of the masks that are given. */
export function withMasks(circuit: Circuit, { constants, garbage }: Masks): Circuit {
  if (!constants && !garbage) return circuit;
  const lines = circuit.lines.map((line, i): Line => {
    const held = constants?.[i] === '-' ? undefined : (Number(constants?.[i]) as 0 | 1);
    return { ...line, ...(constants && { constant: held }), ...(garbage && { garbage: garbage[i] === '1' }) };
  });
  return { ...circuit, lines };
}

/** Splits `MASK` or `MASK_A,MASK_B` between the sides. One mask goes to each circuit of its length. */
function assignMask(
  option: keyof Masks,
  text: string | undefined,
  sides: readonly AnyDesign[],
): (string | undefined)[] {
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

/** What the options `constants` and `garbage` say of each side. */
export function masksBySide(options: Masks, sides: readonly AnyDesign[]): Masks[] {
  const constants = assignMask('constants', options.constants, sides);
  const garbage = assignMask('garbage', options.garbage, sides);
  return sides.map((_, side) => ({ constants: constants[side], garbage: garbage[side] }));
}

export function declaresNothing(lines: readonly Line[]): boolean {
  return lines.every(({ constant, garbage }) => constant === undefined && !garbage);
}
