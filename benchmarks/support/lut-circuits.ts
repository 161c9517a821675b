// Reversible circuits as hierarchical synthesis makes them from a network of lookup tables.
import type { Circuit, Line } from '../../src/circuit/circuit.js';
import { control, toffoli, type Gate } from '../../src/circuit/gate.js';

interface Lut {
  readonly inputs: readonly string[];
  readonly rows: string[][];
}

/** For each subset of a table's inputs, whether its product is a term of the Reed–Muller form. */
function reedMuller({ inputs, rows }: Lut): number[] {
  const listsZeros = rows[0]?.at(-1) === '0';
  const covers = (cube: string, x: number) => inputs.every((_, k) => cube[k] !== '10'[(x >> k) & 1]);
  const terms = Array.from({ length: 1 << inputs.length }, (_, x) =>
    Number(rows.some(([cube]) => covers(cube, x)) !== listsZeros),
  );
  for (let bit = 1; bit < terms.length; bit *= 2)
    terms.forEach((_, x) => x & bit && (terms[x] ^= terms[x ^ bit]));
  return terms;
}

/** Computes each table of a flat BLIF onto a clean line, copies the outputs, and uncomputes. */
export function fromLuts(blif: string): Circuit {
  const statements = blif
    .replaceAll('\\\n', ' ')
    .split('\n')
    .map((text) => text.trim().split(/\s+/));
  const listed = (keyword: string) =>
    statements.flatMap(([first, ...rest]) => (first === keyword ? rest : []));
  const luts = new Map<string, Lut>();
  let latest: Lut | undefined;
  for (const words of statements) {
    if (words[0] === '.names') luts.set(words.at(-1)!, (latest = { inputs: words.slice(1, -1), rows: [] }));
    else if (/^[01-]/.test(words[0])) latest!.rows.push(words);
  }
  const lines: Line[] = listed('.inputs').map((input, k) => ({ name: `x${k}`, input, garbage: true }));
  const lineOf = new Map(lines.map(({ input }, line) => [input!, line]));
  const compute: Gate[] = [];
  const add = (name: string): void => {
    if (lineOf.has(name)) return;
    const lut = luts.get(name)!;
    lut.inputs.forEach(add);
    const line = lines.push({ name: `w${lines.length}`, constant: 0, garbage: true }) - 1;
    lineOf.set(name, line);
    reedMuller(lut).forEach((isTerm, subset) => {
      const factors = lut.inputs.filter((_, k) => (subset >> k) & 1);
      if (isTerm)
        compute.push(
          toffoli(
            factors.map((factor) => control(lineOf.get(factor)!)),
            line,
          ),
        );
    });
  };
  [...luts.keys()].forEach(add);
  const copies = listed('.outputs').map((output, k) =>
    toffoli([control(lineOf.get(output)!)], lines.push({ name: `y${k}`, constant: 0, output }) - 1),
  );
  return { lines, gates: [...compute, ...copies, ...compute.toReversed()] };
}
