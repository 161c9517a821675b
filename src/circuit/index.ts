export {
  measure,
  type Bit,
  type Bus,
  type Circuit,
  type CircuitEvent,
  type CircuitSize,
  type Condition,
  type Dynamics,
  type Junction,
  type Line,
  type Measurement,
  type Negation,
  type QubitLayout,
  type Register,
} from './circuit.js';
export type { Control, Gate, GateKind } from './gate.js';
export { gateText } from './gate-text.js';
export { InputError, type Location } from '../base/input-error.js';
export type { JobOptions, Progress } from '../base/job.js';
export { isCircuit, type Cover, type Cube, type Design, type Specification } from './specification.js';
export type { AnyDesign, FunctionDesign, NetlistDesign } from './boolean-function.js';
export type { Graph, Netlist } from './netlist.js';
