// The sides of a check that have no gates to draw: tables, netlists and formulas.
import { counted } from '../../base/wording.js';
import {
  isNetlistDesign,
  sizeOfFunction,
  type FunctionDesign,
  type NetlistDesign,
} from '../../circuit/boolean-function.js';
import { contains } from '../../circuit/specification.js';
import type { Formula } from '../../problem/options.js';
import { shorten } from '../labels.js';
import type { Content } from '../markup.js';
import { aside, code, omitted, paragraph, section, table, titled } from './page.js';

const MOST_ROWS = 16;
const LONGEST_FORMULA = 400;

/** A table by its rows, or by those that cover `pattern`; a netlist by its ports. */
export function functionSection(design: FunctionDesign, name: string, pattern?: string): Content {
  if (isNetlistDesign(design)) return netlistSection(design, name);
  const { inputs, outputs, cubes, unlisted } = design;
  const bits = Array.from(pattern ?? [], Number);
  const rows = pattern ? cubes.filter(({ input }) => contains(input, bits)) : cubes;
  const shown = rows.slice(0, MOST_ROWS).map(({ input, output }) => [code(input, 100), code(output, 100)]);
  const headings = [inputs, outputs].map((ports) => shorten(ports.map(({ label }) => label).join(' '), 48));
  const size = `a function: ${counted(inputs.length, 'input')}, ${counted(outputs.length, 'output')}, ${counted(cubes.length, 'row')}`;
  const rest = `An output that no row sets is ${unlisted === 'zero' ? '0' : "a don't-care"}.`;
  return section(
    titled(name, size),
    pattern !== undefined &&
      paragraph(
        rows.length > 0 ? 'The rows that cover input ' : 'No row covers input ',
        code(pattern, 64),
        '. ',
        rest,
      ),
    rows.length > 0 && table(headings, shown),
    omitted(rows.length, shown.length, 'the file has them'),
  );
}

function netlistSection({ inputs, outputs, netlist }: NetlistDesign, name: string): Content {
  const parts = [
    counted(inputs.length, 'input'),
    counted(outputs.length, 'output'),
    counted(sizeOfFunction(netlist), 'node'),
  ];
  const named = (ports: typeof inputs | typeof outputs): Content =>
    code(ports.map(({ label }) => label).join(' '));
  return section(
    titled(name, `a netlist: ${parts.join(', ')}`),
    paragraph('Inputs: ', named(inputs)),
    paragraph('Outputs: ', named(outputs)),
  );
}

export function formulaSection(title: string, formula: Formula | undefined): Content {
  if (formula === undefined) return false;
  const lines = (typeof formula === 'string' ? formula : formula.text)
    .split(/[\r\n]+/)
    .filter((line) => line.trim());
  const shown = lines.slice(0, MOST_ROWS).map((line) => paragraph(code(line.trim(), LONGEST_FORMULA)));
  return section(
    title,
    shown,
    lines.length > MOST_ROWS && aside(`${counted(lines.length - MOST_ROWS, 'more line')}.`),
  );
}
