import type { Circuit } from '../../circuit/circuit.js';
import { InputError } from '../../base/input-error.js';
import { Budget, type Limits } from '../../base/budget.js';
import { redeclared } from '../../problem/redeclared.js';
import { nameRemaining, sum } from '../coverage.js';
import { className, faultName, parseFault } from '../models/fault-names.js';
import { classSize, type Fault, type FaultModel } from '../models/fault.js';
import { modelsNamed } from '../models/model-table.js';
import { checkPattern } from '../patterns.js';
import { ratio } from '../probability.js';
import { ClassTracker } from '../simulation/class-tracker.js';
import { hidesGarbage, subjectOf, type FaultOptions, type Subject, type TestMode } from '../subject.js';
import { buildContents } from './build.js';
import type { TableContents } from './contents.js';
import { formatCsv } from './csv.js';
import { storedCircuit } from './header-v1.js';
import { singleRow } from './rows.js';
import type { SetStore } from './set-store.js';
import { summarise, type TableSummary } from './summary.js';
import { decodeTable, encodeTable } from './table-file.js';

/** One fault's row, in figures. */
export interface FaultRow {
  readonly fault: string;
  readonly detectingInputs: bigint;
  /** That a uniformly random input detects it, in decimal to twelve significant digits. */
  readonly probability: string;
}

/** The inputs that detect one fault. */
export interface DetectingInputs extends FaultRow {
  /** Disjoint patterns with `-` for a line that may have either value. Each pass makes them on demand. */
  readonly cubes: Iterable<string>;
}

/** The faults that one input detects. */
export interface DetectedFaults {
  readonly count: bigint;
  /** Of the faults held by class, this names at most 10,000. */
  readonly faults: readonly string[];
}

/** Faults that differ only in their lines, and are too many to have a row each. */
export interface FaultClassRow {
  /** With `*` for the lines. */
  readonly name: string;
  readonly faults: bigint;
  readonly untestable: bigint;
}

/** Which inputs detect which fault, exactly. */
export interface FaultTable extends Required<Pick<TestMode, 'freeConstants' | 'hideGarbage'>> {
  /** The circuit that it was made for. A loaded one has no labels or comments. */
  readonly circuit: Circuit;
  readonly models: readonly FaultModel[];
  readonly summary: TableSummary;
  /** The faults that have a row, by model and then by gate. */
  rows(limits?: Limits): FaultRow[];
  /** The other faults. */
  heldByClass(): FaultClassRow[];
  /** @throws InputError if the pattern does not fit the circuit. */
  faultsDetectedBy(pattern: string, limits?: Limits): DetectedFaults;
  /** @throws InputError if the table's models have no such fault. */
  inputsDetecting(fault: string, limits?: Limits): DetectingInputs;
  /** @throws InputError unless the table is for this circuit, these models and this mode. */
  checkMadeFor(circuit: Circuit, options: TestMode & { readonly models: readonly FaultModel[] }): void;
  /** The bytes of its file, which {@link loadFaultTable} reads. */
  save(limits?: Limits): Uint8Array;
  /** @throws InputError if the table is too large for a spreadsheet. */
  toCsv(): string;
}

function firstDifference(made: Circuit, given: Circuit): string | undefined {
  const [ours, theirs] = [storedCircuit(made), storedCircuit(given)];
  for (const part of ['lines', 'gates'] as const) {
    const [a, b] = [ours[part], theirs[part]];
    if (a.length !== b.length) return `that has ${a.length} ${part}, and this has ${b.length}`;
    const index = a.findIndex((entry, i) => JSON.stringify(entry) !== JSON.stringify(b[i]));
    if (index >= 0)
      return `they differ at ${part === 'lines' ? `line '${given.lines[index].name}'` : `gate ${index}`}`;
  }
  return undefined;
}

export class Table implements FaultTable {
  readonly circuit: Circuit;
  readonly models: readonly FaultModel[];
  readonly freeConstants: boolean;
  readonly hideGarbage: boolean;
  readonly summary: TableSummary;
  private readonly subject: Subject;
  private counts: bigint[] | undefined;

  constructor(
    readonly contents: TableContents,
    private readonly file?: string,
  ) {
    this.circuit = contents.circuit;
    this.models = contents.models;
    this.freeConstants = contents.freeConstants;
    this.hideGarbage = contents.hideGarbage;
    this.subject = subjectOf(contents.circuit, contents);
    this.summary = summarise(contents, this.subject);
  }

  rows(limits?: Limits): FaultRow[] {
    const budget = new Budget(limits);
    const counts = this.countsOfSets(budget);
    const probabilities = new Map<bigint, string>();
    return this.contents.list.faults.map((fault, i) => {
      if ((i & 1023) === 0) budget.poll();
      const detectingInputs = counts[this.contents.rows.setOf[i]] ?? 0n;
      const probability = probabilities.get(detectingInputs) ?? ratio(detectingInputs, this.summary.inputs);
      probabilities.set(detectingInputs, probability);
      return { fault: faultName(this.circuit, fault), detectingInputs, probability };
    });
  }

  heldByClass(): FaultClassRow[] {
    const { list, verdicts } = this.contents;
    return list.classes.map((family, i) => ({
      name: className(family),
      faults: classSize(family),
      untestable: verdicts[i].untestable,
    }));
  }

  faultsDetectedBy(pattern: string, limits?: Limits): DetectedFaults {
    checkPattern(this.subject, pattern);
    const { list, rows } = this.contents;
    const holds = rows.store.holding(pattern);
    const listed = list.faults.filter((_, i) => rows.setOf[i] >= 0 && holds(rows.setOf[i]));
    const tracker = new ClassTracker(this.subject, list.classes, new Budget(limits));
    tracker.apply(pattern, true);
    return {
      count: BigInt(listed.length) + sum(tracker.counts()),
      faults: listed
        .map((fault) => faultName(this.circuit, fault))
        .concat(nameRemaining(this.circuit, tracker)),
    };
  }

  inputsDetecting(name: string, limits?: Limits): DetectingInputs {
    const fault = parseFault(this.circuit, name);
    if (!this.models.includes(fault.model)) {
      throw new InputError(`no fault '${name}': the table holds ${this.models.join(', ')}`, {
        file: this.file,
      });
    }
    const { store, set, count } = this.setOf(fault, new Budget(limits));
    return {
      fault: faultName(this.circuit, fault),
      detectingInputs: count,
      probability: ratio(count, this.summary.inputs),
      cubes: { [Symbol.iterator]: () => (set < 0 ? [] : store.cubes(set, new Budget()))[Symbol.iterator]() },
    };
  }

  checkMadeFor(circuit: Circuit, options: Parameters<FaultTable['checkMadeFor']>[1]): void {
    const refuse = (cause: string): never => {
      throw new InputError(`this fault table was made ${cause}`, { file: this.file });
    };
    const declared = redeclared(circuit, options);
    const difference = declared === this.circuit ? undefined : firstDifference(this.circuit, declared);
    if (difference) refuse(`for another circuit: ${difference}`);
    const models = modelsNamed(options.models);
    if (models.toSorted().join() !== this.models.toSorted().join())
      refuse(`for ${this.models}, not for ${models}`);
    if (!options.freeConstants === this.freeConstants)
      refuse(`with constants ${this.freeConstants ? 'driven' : 'held'}`);
    if (!hidesGarbage(options) === this.hideGarbage)
      refuse(`with garbage ${this.hideGarbage ? 'hidden' : 'observed'}`);
  }

  save(limits?: Limits): Uint8Array {
    return encodeTable(this.contents, new Budget(limits));
  }

  toCsv(): string {
    return formatCsv(this.contents, this.subject);
  }

  private countsOfSets(budget: Budget): bigint[] {
    return (this.counts ??= this.contents.rows.store.counts(budget));
  }

  /** A fault without a row, such as a member of a class, gets its set from the circuit. */
  private setOf(fault: Fault, budget: Budget): { store: SetStore; set: number; count: bigint } {
    const { list, rows } = this.contents;
    const index = list.faults.findIndex(
      ({ model, gate, detail, lines }) =>
        model === fault.model &&
        gate === fault.gate &&
        detail === fault.detail &&
        lines.join() === fault.lines.join(),
    );
    const { store, setOf } = index >= 0 ? rows : singleRow(this.subject, fault, budget);
    const set = setOf[Math.max(0, index)];
    return { store, set, count: (index >= 0 ? this.countsOfSets(budget) : store.counts(budget))[set] ?? 0n };
  }
}

/** What a table holds, for the jobs that build on it. */
export function contentsOf(table: FaultTable): TableContents {
  if (table instanceof Table) return table.contents;
  throw new TypeError('a fault table must come from buildFaultTable or loadFaultTable');
}

/**
 * Builds the table of a circuit's faults.
 * @throws InputError if the circuit does not fit the models, and BudgetExceeded if the table does not fit the limits.
 */
export async function buildFaultTable(circuit: Circuit, options: FaultOptions): Promise<FaultTable> {
  return new Table(await buildContents(circuit, options));
}

/**
 * Reads a table that any release has saved. `options.file` is the name that errors give it.
 * @throws InputError if the bytes are damaged, from a newer release, or no fault table.
 */
export function loadFaultTable(
  bytes: Uint8Array,
  options: Limits & { readonly file?: string } = {},
): FaultTable {
  return new Table(decodeTable(bytes, options.file, new Budget(options)), options.file);
}
