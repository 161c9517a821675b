import { columnsOf, type Cube, type Specification } from '../circuit/specification.js';
import { LIMITS, overLimit } from './limits.js';
import { cite, LineScanner } from './line-scanner.js';
import type { ParseOptions } from './parse-options.js';
import { RevlibHeader } from './revlib-header.js';
import { plainDashes } from './typography.js';

/** The inputs of a truth table's row. The first input is the most significant bit. */
export function rowInput(row: number, width: number): string {
  return width === 0 ? '' : row.toString(2).padStart(width, '0');
}

function readRows(scanner: LineScanner, width: number): Cube[] {
  const rows = 2 ** width;
  if (rows > LIMITS.rows) scanner.fail(`a truth table of ${width} variables is ${overLimit('rows')}`);
  const cubes: Cube[] = [];
  while (scanner.nextLine()) {
    let output = scanner.word();
    if (output[0] === '.' && output.toLowerCase() === '.end') {
      if (cubes.length < rows)
        scanner.fail(`the table has ${cubes.length} rows, but ${width} variables need ${rows}`);
      return cubes;
    }
    while (scanner.hasWord()) output += scanner.word();
    output = plainDashes(output, width);
    if (/[^01-]/.test(output)) scanner.fail(`expected a row of 0, 1 and -, or .end, not ${cite(output)}`);
    if (output.length !== width)
      scanner.fail(`the row has ${output.length} characters for ${width} variables`);
    if (cubes.length === rows) scanner.fail(`the table has more than the ${rows} rows of ${width} variables`);
    cubes.push({ input: rowInput(cubes.length, width), output });
  }
  return scanner.failAtEnd('.end');
}

/** Reads a RevLib SPEC file: a truth table with constants and garbage. */
export function parseSpec(text: string, options: ParseOptions = {}): Specification {
  const scanner = new LineScanner(text, options);
  const header = new RevlibHeader(scanner);
  const { lines } = header.readUpToBegin();
  const cubes = readRows(scanner, lines.length);
  header.warnOfGarbageConflict(lines);
  scanner.expectEnd('.end');
  return {
    ...columnsOf(lines),
    cubes,
    unlisted: 'zero',
    ...scanner.openingComments(),
  };
}
