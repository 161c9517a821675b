import type { Bus, Circuit, Line } from '../../circuit/circuit.js';
import { uniqueNamer } from '../../base/unique-names.js';
import { elementCount, type Access, type Declaration } from './ast.js';
import type { Binding } from './terms.js';

/** A signal that has lines of its own. `name` tells apart the locals of different calls. */
export interface Instance extends Binding {
  readonly name: string;
}

/** Table 1 of the RevLib format documentation, and the buses of RevLib's compiled circuits. */
const ROLES: Record<Access, Pick<Line, 'constant' | 'garbage'> & { buses: Bus['role'][] }> = {
  in: { garbage: true, buses: ['input'] },
  out: { constant: 0, buses: ['output'] },
  inout: { buses: ['input', 'output'] },
  wire: { constant: 0, garbage: true, buses: [] },
  state: { buses: ['state'] },
};

function subscripts({ dimensions }: Declaration, element: number): string {
  let text = '';
  for (const size of dimensions.toReversed()) {
    text = `[${element % size}]${text}`;
    element = Math.floor(element / size);
  }
  return text;
}

/** Names and labels the lines. Bit 3 of `a[1]` is labelled `a[1].3` and named `a_1_3`. */
export function describeLines(
  instances: readonly Instance[],
  lineCount: number,
): Pick<Circuit, 'lines' | 'buses'> {
  const lines = new Array<Line | undefined>(lineCount).fill(undefined);
  const buses: Bus[] = [];
  const unique = uniqueNamer();
  for (const { name, declaration, firstLine } of instances) {
    const { buses: roles, ...properties } = ROLES[declaration.access];
    for (let element = 0; element < elementCount(declaration); element++) {
      const bus = name + subscripts(declaration, element);
      const members = Array.from({ length: declaration.width }, (_, bit) => {
        const line = firstLine + element * declaration.width + bit;
        const label = `${bus}.${bit}`;
        lines[line] = {
          name: unique(label.replace(/\W+/g, '_')),
          input: label,
          output: label,
          ...properties,
        };
        return line;
      });
      for (const role of roles) buses.push({ name: bus, role, lines: members });
    }
  }
  let helpers = 0;
  const helper = (): Line => ({
    name: unique(`helper${helpers++}`),
    input: 'const_0',
    output: 'garbage',
    constant: 0,
    garbage: true,
  });
  return { lines: lines.map((line) => line ?? helper()), buses };
}
