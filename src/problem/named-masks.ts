import { InputError } from '../base/input-error.js';
import { counted } from '../base/wording.js';
import type { AnyDesign } from '../circuit/boolean-function.js';
import { registersOf, type RegisterDefinitions } from '../circuit/registers.js';
import { parseNatural } from '../circuit/signals.js';
import { isCircuit } from '../circuit/specification.js';

/** In a mask: the line stays as it is declared. */
export const KEEP = '.';

type Kind = 'constants' | 'garbage';

/** The marks of an entry's lines, lowest bit first. */
function marksOf(kind: Kind, name: string, value: string | undefined, width: number): string[] {
  if (kind === 'garbage' || value === '-') return new Array<string>(width).fill(value ?? '1');
  const number = parseNatural(value ?? '');
  if (number === undefined)
    throw new InputError(`--constants: ${name}=${value} is not a value such as ${name}=0 or ${name}=0x1f`);
  if (number >> BigInt(width) > 0n)
    throw new InputError(`--constants: ${name}=${value} does not fit in ${counted(width, 'bit')}`);
  return [...number.toString(2).padStart(width, '0')].reverse();
}

/** The masks for `k=0,w=5` as constants, or for `w,q7` as garbage. A name counts in each circuit that has it. */
export function masksByName(
  kind: Kind,
  text: string,
  sides: readonly AnyDesign[],
  definitions?: RegisterDefinitions,
): (string | undefined)[] {
  const tables = registersOf(sides, definitions);
  const masks = sides.map((side) => new Array<string>(isCircuit(side) ? side.lines.length : 0).fill(KEEP));
  for (const entry of text.split(',')) {
    const [name, value, ...rest] = entry.split('=').map((part) => part.trim());
    if (name === '' || rest.length > 0 || (value === undefined) !== (kind === 'garbage')) {
      const example = kind === 'garbage' ? 'names such as w,q7' : 'values such as k=0,w=0';
      throw new InputError(
        `${kind}: "${text}" is not a mask of 0, 1 and -, nor two with a comma between, nor ${example}`,
      );
    }
    const found = tables.map((table, side) =>
      isCircuit(sides[side]) ? table.select(name, kind === 'garbage' ? 'outputs' : 'inputs') : undefined,
    );
    if (!found.some((lines) => typeof lines === 'object'))
      throw new InputError(
        `${kind}: "${text}" is not a mask, and ${found.find((cause) => cause !== undefined)}`,
      );
    found.forEach((lines, side) => {
      if (typeof lines !== 'object') return;
      marksOf(kind, name, value, lines.length).forEach((mark, bit) => {
        if (![KEEP, mark].includes(masks[side][lines[bit]]))
          throw new InputError(
            `--constants: ${entry.trim()} contradicts an earlier value for one of its lines`,
          );
        masks[side][lines[bit]] = mark;
      });
    });
  }
  return masks.map((marks) => (marks.some((mark) => mark !== KEEP) ? marks.join('') : undefined));
}
