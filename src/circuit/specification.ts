import type { Circuit, Line } from './circuit.js';

/** One product term: a row of a PLA or of a truth table. */
export interface Cube {
  /** A character an input: `0`, `1`, or `-` for either. */
  readonly input: string;
  /** A character an output: `1` on-set, `0` off-set, `-` don't-care, `~` the cube says nothing. */
  readonly output: string;
}

/**
 * An incompletely specified function as cubes. An output is don't-care on an input if any cube
 * says so; else 1 or 0 if a cube says so (no two contradict); else as `unlisted` says.
 */
export interface Cover {
  readonly cubes: readonly Cube[];
  readonly unlisted: 'zero' | 'dont-care';
}

/** A function with its interface: a PLA or a SPEC file. */
export interface Specification extends Cover {
  /** One for each input column. Only a SPEC file declares constants. */
  readonly inputs: readonly { readonly label: string; readonly constant?: 0 | 1 }[];
  /** One for each output column. Only a SPEC file declares garbage. */
  readonly outputs: readonly { readonly label: string; readonly garbage?: boolean }[];
  /** The comments that open its file, without their comment marks. */
  readonly comments?: readonly string[];
}

/** The columns of a truth table over these lines. */
export function columnsOf(lines: readonly Line[]): Pick<Specification, 'inputs' | 'outputs'> {
  return {
    inputs: lines.map(({ name, input, constant }) => ({
      label: input ?? name,
      ...(constant !== undefined && { constant }),
    })),
    outputs: lines.map(({ name, output, garbage }) => ({
      label: output ?? name,
      ...(garbage && { garbage }),
    })),
  };
}

/** What a file holds. */
export type Design = Circuit | Specification;

/** Tells a circuit from a specification. */
export function isCircuit(design: Design | { readonly netlist: unknown }): design is Circuit {
  return 'gates' in design;
}

/** Whether an input lies in a cube. */
export function contains(cube: string, input: ArrayLike<number>): boolean {
  for (let i = 0; i < cube.length; i++) {
    if (cube[i] === (input[i] ? '0' : '1')) return false;
  }
  return true;
}

/** The outputs on one input, as a string of `0`, `1` and `-`. */
export function evaluateCover({ cubes, unlisted }: Cover, outputs: number, input: ArrayLike<number>): string {
  const values = new Array<string>(outputs).fill('~');
  for (const cube of cubes) {
    if (!contains(cube.input, input)) continue;
    for (let k = 0; k < outputs; k++) {
      if (cube.output[k] !== '~' && values[k] !== '-') values[k] = cube.output[k];
    }
  }
  return values.join('').replaceAll('~', unlisted === 'zero' ? '0' : '-');
}
