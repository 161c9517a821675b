// A program can build what no reader would. The engines trust their indexes, and would read a line
// that does not exist as 0.
import { AND, XOR } from './netlist.js';
import { isNetlistDesign, type AnyDesign, type NetlistDesign } from './boolean-function.js';
import type { Bit, Circuit, Condition, Line, Register } from './circuit.js';
import { requireUnitary } from './dynamic.js';
import { hasParameters, requireBound } from './parameters.js';
import { GATES } from './gate-table.js';
import type { Gate } from './gate.js';
import { InputError } from '../base/input-error.js';
import { isCircuit, type Specification } from './specification.js';
import { counted } from '../base/wording.js';

const DEFINITIONS = new Map(Object.entries(GATES));

/** @param lastUse For each line, the last gate that named it. */
function faultOfLine(line: number, gate: number, lastUse: Int32Array): string | undefined {
  if (!Number.isInteger(line) || line < 0 || line >= lastUse.length) {
    return `names line ${line}, but the circuit has ${counted(lastUse.length, 'line')}, counted from 0`;
  }
  if (lastUse[line] === gate) return `names line ${line} twice`;
  lastUse[line] = gate;
  return undefined;
}

function faultOfGate(
  { kind, controls, targets, angles, terms }: Gate,
  index: number,
  lastUse: Int32Array,
): string | undefined {
  const definition = DEFINITIONS.get(kind);
  if (!definition) return `has the kind "${kind}"; there are ${[...DEFINITIONS.keys()].join(', ')}`;
  if (targets?.length !== definition.targets) return `needs ${counted(definition.targets, 'target')}`;
  if ((angles?.length ?? 0) !== definition.angles) return `needs ${counted(definition.angles, 'angle')}`;
  if (
    terms?.some(
      ({ factors }) => !angles || factors.length !== angles.length || !factors.every(Number.isFinite),
    )
  )
    return 'needs a finite factor of a parameter for each angle';
  if (angles?.every(Number.isFinite) === false) return 'has an angle that is not a finite number';
  if (!controls) return 'needs a list of controls';
  let fault: string | undefined;
  for (let c = 0; c < controls.length; c++) {
    if (typeof controls[c].positive !== 'boolean') return 'has a control that is not { line, positive }';
    fault ??= faultOfLine(controls[c].line, index, lastUse);
  }
  for (let t = 0; t < targets.length; t++) fault ??= faultOfLine(targets[t], index, lastUse);
  return fault;
}

function faultOfConstants(columns: readonly { readonly constant?: 0 | 1 }[]): string | undefined {
  const at = columns.findIndex(({ constant }) => constant !== undefined && constant !== 0 && constant !== 1);
  return at < 0 ? undefined : `the constant of line ${at} is not the number 0 or 1`;
}

function faultOfNames(lines: readonly Line[]): string | undefined {
  const names = new Set<string>();
  const at = lines.findIndex(({ name }, line) => typeof name !== 'string' || names.add(name).size <= line);
  return at < 0 ? undefined : `line ${at} needs a name of its own`;
}

const isBelow = (index: number, size: number): boolean =>
  Number.isInteger(index) && index >= 0 && index < size;

function faultOfRegisters(registers: readonly Register[]): string | undefined {
  const seen = new Set<string>();
  for (const [index, { name, kind, size }] of registers.entries()) {
    if (kind !== 'qubit' && kind !== 'bit') return `register ${index} needs the kind "qubit" or "bit"`;
    if (typeof name !== 'string' || seen.add(`${kind} ${name}`).size <= index)
      return `register ${index} needs a name of its own`;
    if (!isBelow(size, Infinity)) return `register ${index} needs a whole size of 0 or more`;
  }
  return undefined;
}

function bitChecker({ registers = [] }: Circuit): (bit: Bit | undefined) => boolean {
  const sizes = new Map(registers.filter(({ kind }) => kind === 'bit').map(({ name, size }) => [name, size]));
  return (bit) =>
    typeof bit?.register === 'string' && isBelow(bit.index, sizes.get(bit.register) ?? Infinity);
}

function faultOfEvents(circuit: Circuit): string | undefined {
  const { lines, gates, measurements, dynamic } = circuit;
  if (!dynamic) return undefined;
  if (measurements?.length) return 'a dynamic circuit has its measurements among its events';
  const isBit = bitChecker(circuit);
  const isCondition = (each: Condition | undefined): boolean => {
    if (each?.op === 'bit') return isBit(each.bit);
    if (each?.op === 'not') return isCondition(each.operand);
    return !!each && ['and', 'or', 'xor'].includes(each.op) && each.operands?.every(isCondition);
  };
  const open: string[] = [];
  for (const [index, event] of dynamic.events.entries()) {
    if (!isBelow(event.at, gates.length + 1) || event.at < (dynamic.events[index - 1]?.at ?? 0))
      return `event ${index} is out of order, or beyond the last gate`;
    if (event.kind === 'measure' || event.kind === 'reset') {
      if (!isBelow(event.line, lines.length) || (event.kind === 'measure' && event.bit && !isBit(event.bit)))
        return `event ${index} names a line or a bit that the circuit lacks`;
    } else if (event.kind === 'if') {
      if (!isCondition(event.condition)) return `event ${index} needs a condition on the circuit's bits`;
    } else if (event.kind === 'else' ? open.pop() !== 'if' : event.kind !== 'end' || !open.pop())
      return `event ${index} is of no known kind, or belongs to no "if"`;
    if (event.kind === 'if' || event.kind === 'else') open.push(event.kind);
  }
  return open.length > 0 ? 'an "if" has no "end"' : undefined;
}

function faultOfMeasurements(circuit: Circuit): string | undefined {
  const { lines, measurements = [] } = circuit;
  const isBit = bitChecker(circuit);
  for (const [index, { line, bit }] of measurements.entries()) {
    if (!isBelow(line, lines.length))
      return `measurement ${index} names line ${line}, which the circuit lacks`;
    if (bit && !isBit(bit))
      return `measurement ${index} needs a bit { register, index } that lies within its register`;
  }
  return undefined;
}

function faultOfLayout({ lines, layout }: Circuit): string | undefined {
  const isPlacement = (qubits: readonly number[] = []): boolean =>
    new Set(qubits).size === qubits.length && qubits.every((qubit) => isBelow(qubit, lines.length));
  return isPlacement(layout?.inputs) && isPlacement(layout?.outputs)
    ? undefined
    : 'the layout names a qubit twice, or one that the circuit lacks';
}

function faultOfCircuit(circuit: Circuit): string | undefined {
  const { lines, gates, buses, registers = [] } = circuit;
  const lastUse = new Int32Array(lines.length).fill(-1);
  for (let index = 0; index < gates.length; index++) {
    const fault = faultOfGate(gates[index], index, lastUse);
    if (fault) return `gate ${index} ${fault}`;
  }
  const bus = buses?.find((each) => each.lines.some((line) => !lines[line]));
  if (bus) return `the bus ${bus.name} names a line that the circuit lacks`;
  return (
    faultOfNames(lines) ??
    faultOfConstants(lines) ??
    faultOfRegisters(registers) ??
    faultOfMeasurements(circuit) ??
    faultOfEvents(circuit) ??
    faultOfLayout(circuit)
  );
}

function faultOfSpecification({ inputs, outputs, cubes, unlisted }: Specification): string | undefined {
  if (unlisted !== 'zero' && unlisted !== 'dont-care') return 'unlisted must be "zero" or "dont-care"';
  const [row, value] = [/^[01-]*$/, /^[01~-]*$/];
  for (let index = 0; index < cubes.length; index++) {
    const { input, output } = cubes[index];
    if (input.length !== inputs.length || !row.test(input)) {
      return `cube ${index} needs 0, 1 or - for each of ${counted(inputs.length, 'input')}`;
    }
    if (output.length !== outputs.length || !value.test(output)) {
      return `cube ${index} needs 0, 1, - or ~ for each of ${counted(outputs.length, 'output')}`;
    }
  }
  return faultOfConstants(inputs);
}

function faultOfNetlist({ inputs, outputs, netlist }: NetlistDesign): string | undefined {
  const { inputCount, size, kind, left, right, dontCares } = netlist;
  if (
    inputs.length !== inputCount ||
    [netlist.outputs, dontCares ?? outputs].some(({ length }) => length !== outputs.length)
  )
    return 'the netlist needs one column for each of its inputs and outputs';
  if (!(size > inputCount)) return 'the netlist needs a node for false and one for each input';
  for (let node = inputCount + 1; node < size; node++) {
    if (kind[node] !== AND && kind[node] !== XOR) return `node ${node} is neither an AND nor an XOR`;
    if (!isBelow(left[node], 2 * node) || !isBelow(right[node], 2 * node))
      return `node ${node} has an operand that does not come before it`;
  }
  if (![...netlist.outputs, ...(dontCares ?? [])].every((edge) => isBelow(edge, 2 * size)))
    return 'an output names a node that the netlist lacks';
  return faultOfConstants(inputs);
}

function faultOf(design: AnyDesign): string | undefined {
  if (typeof design !== 'object' || !('gates' in design || 'cubes' in design || 'netlist' in design)) {
    return 'expected a circuit or a specification, as parseDesign resolves to';
  }
  if (isNetlistDesign(design)) return faultOfNetlist(design);
  return isCircuit(design) ? faultOfCircuit(design) : faultOfSpecification(design);
}

/**
 * Takes a job's operands, each under the name that an error calls it by.
 * @throws {@link InputError} if one breaks the rules of its type, or is a dynamic circuit or has free parameters and
 * the job does not say that it takes those.
 */
export function requireWellFormed(
  designs: Readonly<Record<string, AnyDesign | undefined>>,
  { dynamic = false, parameters = false } = {},
): void {
  for (const [name, design] of Object.entries(designs)) {
    const fault = design && faultOf(design);
    if (fault) throw new InputError(`${name}: ${fault}`);
    if (!dynamic) requireUnitary(design, 'this job', name);
    if (!parameters && hasParameters(design)) for (const gate of design.gates) requireBound(gate, name);
  }
}
