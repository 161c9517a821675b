// A question as its author means it. `texts.ts` writes it for revdd, and `definitions.ts` answers it.
import type { Gate } from '../../src/circuit/gate.js';
import type { Measure } from './channel.js';

export type Comparison = 'state' | 'function' | 'measured';

/** A logical line. */
export interface Role {
  readonly constant?: 0 | 1;
  readonly end: 'kept' | 'garbage' | 'clean';
}

export interface CircuitFile {
  readonly format: 'qasm2' | 'qasm3' | 'real' | 'tfc' | 'qc';
  /** What is meant, wherever it is said. */
  readonly roles: readonly Role[];
  /** Where the roles of the first `declared` lines are said. With `nowhere` they are the other side's. */
  readonly declaredIn: 'header' | 'masks' | 'resets' | 'nowhere';
  readonly declared: number;
  /** On physical qubits, as are the measurements, whose bits are written like `c[0]`. */
  readonly gates: readonly Gate[];
  readonly measurements: readonly Measure[];
  /** The lists of `// i` and `// o`. */
  readonly layout?: { readonly i: readonly number[]; readonly o: readonly number[] };
}

export interface TableFile {
  readonly format: 'pla' | 'spec';
  readonly roles: readonly Role[];
  /** The kept outputs, as 0, 1 and -. Bit k of a row's number is the k-th free input. */
  readonly rows: readonly string[];
}

export interface Scenario {
  readonly a: CircuitFile;
  readonly b: CircuitFile | TableFile;
  readonly spec?: TableFile;
  readonly ancillas?: '--ancillas' | '--clean-ancillas';
  readonly compare?: Comparison;
  readonly tolerance?: number;
}

export const isTable = (file: CircuitFile | TableFile): file is TableFile => 'rows' in file;

export const range = (length: number) => Array.from({ length }, (_, i) => i);

export const linesWhere = (roles: readonly Role[], test: (role: Role) => boolean) =>
  range(roles.length).filter((line) => test(roles[line]));

export const freeOf = (roles: readonly Role[]) => linesWhere(roles, ({ constant }) => constant === undefined);

export const keptOf = (roles: readonly Role[]) => linesWhere(roles, ({ end }) => end === 'kept');

/** The physical qubit of each logical line, at the start (`i`) or at the end (`o`). */
export function placement({ roles, layout }: CircuitFile, when: 'i' | 'o'): number[] {
  const listed = layout?.[when] ?? [];
  return [...listed, ...range(roles.length).filter((qubit) => !listed.includes(qubit))];
}

/** The value of each logical line on an input. */
export function startValues(roles: readonly Role[], input: number): number[] {
  const free = freeOf(roles);
  return roles.map(({ constant }, line) => constant ?? (input >> free.indexOf(line)) & 1);
}
