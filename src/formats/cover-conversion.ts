// The PLA types that do not list an on-set, as covers that do.
import { BddKernel, FALSE, TRUE } from '../bdd/kernel.js';
import type { Cube } from '../circuit/specification.js';
import { paced, type Poll } from './parse-options.js';

/** The parity of 21 inputs has more products. */
const MOST_PRODUCTS = 2 ** 19;
const MOST_NODES = 2 ** 22;
/** The search recurses once for each input. */
const MOST_INPUTS = 2000;
const FEW_INPUTS = 20;

/** A sum of products, with its function. Its parts lack `variable`, have it as 0, and have it as 1. */
interface Sum {
  readonly edge: number;
  readonly products: number;
  readonly variable?: number;
  readonly parts?: readonly [Sum, Sum, Sum];
}

const NOTHING: Sum = { edge: FALSE, products: 0 };
const EVERYTHING: Sum = { edge: TRUE, products: 1 };

/** Minato and Morreale's irredundant sum of products of `f`. */
function irredundantSum(kernel: BddKernel, f: number, step: () => void): Sum {
  const known = new Map<string, Sum>();
  const level = (edge: number): number =>
    edge <= TRUE ? Infinity : kernel.levelOf(kernel.topVariable(edge));
  const between = (lower: number, upper: number): Sum => {
    if (lower === FALSE) return NOTHING;
    if (upper === TRUE) return EVERYTHING;
    const key = `${lower} ${upper}`;
    const found = known.get(key);
    if (found) return found;
    step();
    const top = Math.min(level(lower), level(upper));
    const variable = kernel.topVariable(level(lower) === top ? lower : upper);
    const [[lower0, lower1], [upper0, upper1]] = [lower, upper].map((edge) =>
      level(edge) === top ? [kernel.low(edge), kernel.high(edge)] : [edge, edge],
    );
    const low = between(kernel.and(lower0, upper1 ^ 1), upper0);
    const high = between(kernel.and(lower1, upper0 ^ 1), upper1);
    const left = kernel.or(kernel.and(lower0, low.edge ^ 1), kernel.and(lower1, high.edge ^ 1));
    const either = between(left, kernel.and(upper0, upper1));
    const edge = kernel.or(either.edge, kernel.ite(kernel.variable(variable), high.edge, low.edge));
    const products = either.products + low.products + high.products;
    const sum = { edge, products, variable, parts: [either, low, high] } as const;
    known.set(key, sum);
    return sum;
  };
  return between(f, f);
}

function listProducts(
  { products, variable = 0, parts }: Sum,
  marks: string[],
  take: (input: string) => void,
): void {
  if (products === 0) return;
  if (!parts) return take(marks.join(''));
  parts.forEach((part, k) => {
    marks[variable] = '-01'[k];
    listProducts(part, marks, take);
  });
  marks[variable] = '-';
}

/** The rows of an ESOP or of an off-set, as rows of the on-set. Their don't-cares stay. */
export function onSetOf(
  kind: 'esop' | 'off-set',
  cubes: readonly Cube[],
  [inputs, outputs]: readonly [number, number],
  fail: (cause: string) => never,
  poll?: Poll,
): Cube[] {
  const refuse = (): never =>
    fail(
      `this ${kind === 'esop' ? 'ESOP' : kind} is too large to turn into a sum of products: give it as a circuit`,
    );
  if (inputs > MOST_INPUTS) refuse();
  const kernel = new BddKernel(inputs, { autoSift: inputs > FEW_INPUTS });
  const tick = paced(poll);
  const step = (): void => (kernel.nodesInUse > MOST_NODES ? refuse() : tick());
  const functions = new Array<number>(outputs).fill(kind === 'esop' ? FALSE : TRUE);
  for (const { input, output } of cubes) {
    const variables = [...input].flatMap((mark, i) => (mark === '-' ? [] : i));
    const product = kernel.cubeOf(new Map(variables.map((i) => [i, Number(input[i])])));
    functions.forEach((f, k) => {
      if (output[k] === '1') functions[k] = kernel.xor(f, product);
      else if (output[k] === '0') functions[k] = kernel.and(f, product ^ 1);
    });
    kernel.collectIfDue(() => functions);
    poll?.();
    step();
  }
  const rows = new Map<string, string[]>();
  functions.forEach((f, k) => {
    const sum = irredundantSum(kernel, f, step);
    if (rows.size + sum.products > MOST_PRODUCTS) refuse();
    listProducts(sum, new Array<string>(inputs).fill('-'), (input) => {
      tick();
      const row = rows.get(input) ?? new Array<string>(outputs).fill('~');
      row[k] = '1';
      rows.set(input, row);
    });
  });
  const open = cubes.filter(({ output }) => output.includes('-'));
  return [
    ...Array.from(rows, ([input, row]) => ({ input, output: row.join('') })),
    ...open.map(({ input, output }) => ({ input, output: output.replaceAll('0', '~') })),
  ];
}
