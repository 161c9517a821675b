import { range } from '../../base/range.js';
import { invertGate } from '../../circuit/gate-table.js';
import { control, singleTarget, type Control, type Gate } from '../../circuit/gate.js';
import { makeGate, sharedControls, type GateShape } from '../cascade.js';
import { LIMITS, overLimit } from '../limits.js';
import { cite } from '../line-scanner.js';
import { POLL_INTERVAL, type Poll } from '../parse-options.js';
import { isRotation, RESET, sizeOf, type Application, type Definition } from './application.js';
import { mergeControlled } from './dense.js';
import { evaluate, type Expression } from './expression.js';
import type { Primitive } from './library.js';
import { constantOf, gateWithTerms, hasRoundedFactor, operate, requireLinear } from './parameters.js';
import { Rounding } from './rounding.js';
import { raise, simplify } from './shapes.js';
import { toNumber, value, type Value } from './value.js';

const NONE: readonly never[] = [];
const NO_ROOTS = 'a gate that depends on a free parameter takes only whole powers';

/** The program that is being expanded. Its methods report at its current statement. */
interface Source {
  fail(cause: string): never;
  noteOnce(cause: string): void;
  reset(qubit: number): void;
  /** The qubit that serves as the definitions' ancilla with this number. */
  ancilla(index: number): number;
}

/** Outside a gate with parameters, every expression has been folded to a value already. */
function valuesOf(expressions: readonly Expression[], parameters: readonly Value[]): readonly Value[] {
  if (parameters.length === 0) return expressions as readonly Value[];
  return expressions.map((expression) => evaluate(expression, parameters));
}

/** Turns gate statements into the circuit's gates. */
export class Expander {
  readonly gates: Gate[] = [];
  readonly rounding = new Rounding((cause) => this.source.fail(cause));
  private operands = 0;
  private nextPoll = POLL_INTERVAL;
  private sourceLine = 0;
  private ancillasInUse = 0;

  constructor(
    private readonly source: Source,
    private readonly poll?: Poll,
  ) {}

  add(application: Application, qubits: readonly number[], sourceLine: number): void {
    if ('body' in application.gate || application.exponents.length > 0) {
      const { gates, operands } = sizeOf(application, qubits.length);
      this.reserve(gates, operands);
    }
    this.sourceLine = sourceLine;
    this.apply(application, qubits, NONE, NONE, false);
  }

  /** Counts work that makes no gate, such as a turn of a loop, against the limit on operands. */
  spend(operands: number): void {
    this.reserve(0, operands);
    this.operands += operands;
    if (this.operands < this.nextPoll) return;
    this.nextPoll = this.operands + POLL_INTERVAL;
    this.poll?.();
  }

  private reserve(gates: number, operands: number): void {
    if (this.gates.length + gates > LIMITS.gates) this.source.fail(overLimit('gates'));
    if (this.operands + operands > LIMITS.operands) this.source.fail(overLimit('operands'));
  }

  private apply(
    application: Application,
    qubits: readonly number[],
    parameters: readonly Value[],
    outer: readonly Control[],
    inverted: boolean,
  ): void {
    const { gate, polarities } = application;
    const values = valuesOf(application.angles, parameters);
    const powers = application.exponents.length === 0 ? NONE : valuesOf(application.exponents, parameters);
    const exponents = powers.length === 0 ? NONE : powers.map(toNumber);
    let whole = true;
    let power = 1;
    for (let i = 0; i < exponents.length; i++) {
      if (powers[i].terms) this.source.fail('an exponent cannot depend on a free parameter');
      if (!Number.isFinite(exponents[i])) this.source.fail('the exponent is not a finite number');
      whole &&= Number.isInteger(exponents[i]);
      power = whole ? power * exponents[i] : 1;
    }
    const factors = whole && isRotation(gate) ? powers : NONE;
    const times = (inverted ? -1 : 1) * (isRotation(gate) ? 1 : power);
    const count = 'body' in gate ? polarities.length : qubits.length - gate.targets;
    const controls = new Array<Control>(outer.length + count);
    for (let i = 0; i < outer.length; i++) controls[i] = outer[i];
    for (let i = 0; i < count; i++)
      controls[outer.length + i] = control(qubits[i], i >= polarities.length || polarities[i]);
    this.spend(Math.abs(times) * (outer.length + qubits.length) + 1);
    if ('body' in gate) {
      if (!whole) return this.raiseDefinition(application, values, powers, controls, qubits[count], times);
      if (powers.length > 0) this.rounding.exponents(powers, NONE);
      const repeats = Math.abs(times) > 1 ? 1 : 0;
      this.rounding.repetitions += repeats;
      this.call(gate, qubits.slice(count), values, controls, times);
      this.rounding.repetitions -= repeats;
      return;
    }
    if (gate.phaseNote && controls.length > 0) this.source.noteOnce(gate.phaseNote);
    if (values.length > 0 && values.some(({ terms }) => terms)) {
      if (!whole) this.source.fail(NO_ROOTS);
      if (powers.length > 0) this.rounding.exponents(powers, NONE);
      const forms = values.map((form) => factors.reduce((product, k) => operate('*', product, k), form));
      return this.emitFree(gate, forms, controls, qubits.slice(count), times);
    }
    const shape = gate.shape(values.length === 0 ? NONE : this.rounding.angles(values, factors, times));
    if (powers.length > 0) this.rounding.exponents(powers, values);
    if (!shape) return;
    const raised = whole ? shape : (raise(shape, exponents) ?? this.refusePower(application));
    const targets = gate.targets === 1 ? singleTarget(qubits[count]) : qubits.slice(count);
    this.emit(raised, controls, targets, times);
  }

  /** A fractional power of a defined gate, which is first merged into one. A control makes its phase show. */
  private raiseDefinition(
    application: Application,
    angles: readonly Value[],
    powers: readonly Value[],
    controls: Control[],
    target: number,
    times: number,
  ): void {
    const gate = application.gate as Definition;
    if (gate.qubits !== 1 || gate.borrows) this.refusePower(application);
    const first = this.gates.length;
    this.rounding.repetitions++;
    this.call(gate, [0], angles, [control(1)], 1);
    this.rounding.repetitions--;
    if (this.gates.slice(first).some(({ terms }) => terms)) this.source.fail(NO_ROOTS);
    const merged = mergeControlled(this.gates.splice(first));
    const shape = simplify(merged.angles, true);
    this.rounding.rounded ||= !merged.isExact;
    this.rounding.exponents(
      powers,
      (shape.angles ?? []).map((angle) => value(0, angle)),
    );
    this.emit(raise(shape, powers.map(toNumber)) as GateShape, controls, singleTarget(target), times);
  }

  private refusePower({ name }: Application): never {
    return this.source.fail(
      `${cite(name)} takes only whole powers: fractional ones are for gates with one target`,
    );
  }

  private call(
    gate: Definition,
    qubits: readonly number[],
    values: readonly Value[],
    controls: readonly Control[],
    times: number,
  ): void {
    const { body } = gate;
    if (gate === RESET) return this.source.reset(qubits[0]);
    if (gate.gates === 0) return;
    this.reserve(Math.abs(times) * gate.gates, Math.abs(times) * gate.operands);
    const { ancillas = 0 } = gate;
    const lines =
      ancillas === 0
        ? qubits
        : [...qubits, ...range(ancillas).map((k) => this.source.ancilla(this.ancillasInUse + k))];
    this.ancillasInUse += ancillas;
    for (let round = Math.abs(times); round > 0; round--) {
      for (let i = 0; i < body.length; i++) {
        const [application, own] = body[times > 0 ? i : body.length - 1 - i];
        this.apply(
          application,
          own.map((index) => lines[index]),
          values,
          controls,
          times < 0,
        );
      }
    }
    this.ancillasInUse -= ancillas;
  }

  private emit(shape: GateShape, controls: Control[], targets: readonly number[], times: number): void {
    this.repeat(this.gateOf(shape, controls, targets, times, true), times);
  }

  /** A gate whose angles depend on free parameters. It keeps its general kind, whatever their constant parts are. */
  private emitFree(
    gate: Primitive,
    forms: readonly Value[],
    controls: Control[],
    targets: readonly number[],
    times: number,
  ): void {
    requireLinear(forms, (cause) => this.source.fail(cause));
    this.rounding.rounded ||= forms.some(hasRoundedFactor);
    for (const { terms } of forms)
      for (const { error } of terms?.values() ?? []) this.rounding.charge(error, times);
    const constants = this.rounding.angles(forms.map(constantOf), NONE, times);
    const gateAt = (angles: readonly number[]): Gate | undefined => {
      const shape = gate.shape(angles);
      return shape && this.gateOf(shape, controls, targets, times, false);
    };
    this.repeat(gateWithTerms(forms, constants, gateAt), times);
  }

  private gateOf(
    shape: GateShape,
    controls: Control[],
    targets: readonly number[],
    times: number,
    simplifies: boolean,
  ): Gate | undefined {
    if (targets.length === 0) {
      // A global phase shows only under a control, as a phase on that control's line.
      const last = controls.at(-1);
      const gamma = shape.angles?.[3] ?? 0;
      const angles = last?.positive ? [0, 0, gamma, 0] : [0, 0, 0 - gamma, gamma];
      return (
        last &&
        this.gateOf({ kind: 'u', angles }, controls.slice(0, -1), singleTarget(last.line), times, simplifies)
      );
    }
    const simple =
      simplifies && shape.kind === 'u' && shape.angles ? simplify(shape.angles, controls.length > 0) : shape;
    const gate = makeGate(simple, sharedControls(controls), targets, this.sourceLine);
    return times > 0 ? gate : invertGate(gate);
  }

  private repeat(gate: Gate | undefined, times: number): void {
    if (!gate) return;
    this.reserve(Math.abs(times), 0);
    for (let round = Math.abs(times); round > 0; round--) this.gates.push(gate);
  }
}

/** The gates of one statement that has no reset and no ancilla, outside any program. */
export function expandAlone(
  application: Application,
  qubits: readonly number[],
  fail: Source['fail'],
): Gate[] {
  const refuse = (): never => fail('this gate is not unitary on its own qubits');
  const expander = new Expander({ fail, noteOnce: () => undefined, reset: refuse, ancilla: refuse });
  expander.add(application, qubits, 0);
  if (expander.gates.some(({ terms }) => terms)) fail('this gate cannot depend on a free parameter');
  return expander.gates;
}
