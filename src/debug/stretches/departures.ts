// Where a line leaves the values that it has in the golden circuit, and the edits that could keep it on them.
import type { FixEdit } from '../../circuit/edit.js';
import { controlOf, type Gate, type GateKind } from '../../circuit/gate.js';
import type { Lanes } from '../../simulate/lanes.js';
import type { Library } from '../library.js';
import { gateOf } from '../site.js';
import { copyOf, gateAdding, holdsOn, minus, signatureOf, valuesOf, type Values } from './line-values.js';

/** The values of a line that are looked at, before and after the last that both circuits share. */
const BEHIND = 2;
const AHEAD = 3;
/** A rewritten gate takes several steps. */
const GOLDEN_AHEAD = 8;

/** What each line of a circuit goes through on some patterns. */
export class History {
  /** By line: the signature that it starts with, and those after each gate on it. */
  readonly signatures: number[][];
  /** By line: the gate that gives each of those, or -1. */
  readonly writers: number[][];
  private madeAll: Set<number> | undefined;

  constructor(
    readonly gates: readonly Gate[],
    readonly start: Lanes,
  ) {
    const lanes = copyOf(start);
    this.signatures = Array.from({ length: start.width }, (_, line) => [signatureOf(lanes, line)]);
    this.writers = this.signatures.map(() => [-1]);
    gates.forEach((gate, index) => {
      lanes.apply(gate);
      for (const line of gate.targets) {
        this.signatures[line].push(signatureOf(lanes, line));
        this.writers[line].push(index);
      }
    });
  }

  get all(): ReadonlySet<number> {
    return (this.madeAll ??= new Set(this.signatures.flat()));
  }

  /** The gate that gives a line its value of this number; the gate count if there is none. */
  writerOf(line: number, ordinal: number): number {
    return this.writers[line][Math.max(0, ordinal)] ?? this.gates.length;
  }

  /** A line's values from one number up to and including another. */
  valuesBetween(line: number, first: number, last: number): Values[] {
    const lanes = copyOf(this.start);
    let next = 0;
    return this.writers[line].slice(Math.max(0, first), last + 1).map((writer) => {
      while (next <= writer) lanes.apply(this.gates[next++]);
      return valuesOf(lanes, line);
    });
  }
}

/** A line that goes wrong, with the numbers of the last value that it shares with the golden circuit. */
export interface Departure {
  readonly line: number;
  readonly own: number;
  readonly golden: number;
}

function lastShared(line: number, faulty: History, golden: History, before = Infinity): Departure {
  const wanted = golden.signatures[line];
  const last = { line, own: 0, golden: 0 };
  faulty.signatures[line].forEach((signature, own) => {
    const mayMatch = golden.all.has(signature) && faulty.writers[line][own] < before;
    const found = mayMatch ? wanted.indexOf(signature, last.golden) : -1;
    if (found >= 0) [last.own, last.golden] = [own, found];
  });
  // The golden circuit may borrow the line and give it back.
  last.golden += wanted.slice(last.golden, last.golden + GOLDEN_AHEAD).lastIndexOf(wanted[last.golden]);
  return last;
}

/** Of the lines that end wrong. */
export function departures(faulty: History, golden: History): Departure[] {
  return faulty.signatures.flatMap((signatures, line) =>
    signatures.at(-1) === golden.signatures[line].at(-1) ? [] : [lastShared(line, faulty, golden)],
  );
}

/** The controls of the gate at which a line departs. One may have a golden value, but at the wrong time. */
export function causesOf({ line, own }: Departure, faulty: History, golden: History): Departure[] {
  const index = faulty.writerOf(line, own + 1);
  return (
    faulty.gates[index]?.controls.map((control) => lastShared(control.line, faulty, golden, index)) ?? []
  );
}

/** A new gate that would bring a line back to a golden value, with the controls that it may have at the gate in hand. */
class Correction {
  private readonly literals = new Set<number>();
  /** Undefined where no controls make it fire as it must. */
  gate: Gate | undefined;

  constructor(
    readonly kind: GateKind,
    readonly line: number,
    private readonly fires: Int32Array,
    private readonly library: Library,
  ) {}

  /** Call when some lines have changed. True if that matters. */
  update(lanes: Lanes, changed: Iterable<number>, always = false): boolean {
    const { literals, library, fires } = this;
    let matters = always;
    for (const line of changed) {
      if (line === this.line || line >= library.lines) continue;
      for (let literal = 2 * line; literal < 2 * line + (library.mixed ? 2 : 1); literal++) {
        if (literals.delete(literal)) matters = true;
        if (holdsOn(lanes, literal, fires)) matters = Boolean(literals.add(literal));
      }
    }
    if (matters) this.gate = this.solve(lanes);
    return matters;
  }

  private solve(lanes: Lanes): Gate | undefined {
    const suffices = (literals: readonly number[]): boolean =>
      lanes.matching(literals.map(controlOf)).every((word, w) => word === this.fires[w]);
    let literals = [...this.literals];
    if (!suffices(literals)) return undefined;
    for (const literal of this.literals) {
      const fewer = literals.filter((other) => other !== literal);
      if (suffices(fewer)) literals = fewer;
    }
    return gateOf({ kind: this.kind, targets: [this.line] }, literals);
  }
}

/** What lies between a line's values and the golden ones, with or without one of its own gates. */
function correctionsFor(
  { line, own, golden: ordinal }: Departure,
  faulty: History,
  golden: History,
  library: Library,
): Correction[] {
  const values = faulty.valuesBetween(line, own - BEHIND, own + AHEAD);
  const bases = values.flatMap((value, last) => [
    value,
    ...values.slice(1, last + 1).map((after, before) => minus(value, minus(after, values[before]))),
  ]);
  const corrections = new Map<string, Correction>();
  for (const wanted of golden.valuesBetween(line, ordinal - BEHIND, ordinal + GOLDEN_AHEAD)) {
    for (const base of bases) {
      const gate = gateAdding(minus(wanted, base));
      if (gate && line < library.lines && library.kinds.includes(gate.kind))
        corrections.set(
          `${gate.kind} ${gate.fires.join()}`,
          new Correction(gate.kind, line, gate.fires, library),
        );
    }
  }
  return [...corrections.values()];
}

/** The single edits near some departures that bring a line back to a golden value, in the order of the circuit. */
export function editsNear(
  near: readonly Departure[],
  faulty: History,
  golden: History,
  library: Library,
): FixEdit[] {
  const { gates } = faulty;
  const suspects = new Set(
    near.flatMap(({ line, own }) =>
      faulty.writers[line].slice(Math.max(1, own + 1 - BEHIND), own + 1 + AHEAD),
    ),
  );
  const windows = near.map((departure) => ({
    from: faulty.writerOf(departure.line, departure.own - BEHIND) + 1,
    to: faulty.writerOf(departure.line, departure.own + AHEAD),
    corrections: correctionsFor(departure, faulty, golden, library),
  }));
  const edits: FixEdit[] = [];
  const lanes = copyOf(faulty.start);
  const end = Math.max(...windows.map(({ to }) => to));
  for (let index = 0; index <= end; index++) {
    const passed = gates[index - 1] as Gate | undefined;
    if (passed) lanes.apply(passed);
    if (suspects.has(index)) edits.push({ op: 'remove', index, gate: gates[index] });
    for (const { from, to, corrections } of windows) {
      for (const correction of index >= from && index <= to ? corrections : []) {
        const changed = index === from ? faulty.signatures.keys() : (passed?.targets ?? []);
        // Past a gate that commutes with it, an insertion is the same as before.
        const isNew =
          correction.update(lanes, changed, index === from) ||
          passed?.controls.some(({ line }) => line === correction.line) ||
          (passed?.targets.length === 2 && passed.targets.includes(correction.line));
        const { gate } = correction;
        if (gate && suspects.has(index)) edits.push({ op: 'replace', index, gate });
        if (gate && isNew) edits.push({ op: 'insert', index, gate });
      }
    }
  }
  return edits;
}
