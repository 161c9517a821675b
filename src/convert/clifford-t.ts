import type { Budget } from '../base/budget.js';
import type { Circuit } from '../circuit/circuit.js';
import { cliffordTForm, hasCliffordTForm, needsCleanLine } from '../formats/clifford-t.js';
import { mapToLibrary, type GateLibrary } from './mapping.js';

const CLIFFORD_T: GateLibrary = {
  covers: hasCliffordTForm,
  refusal: 'cannot be mapped exactly to Clifford+T, since its phases are not all multiples of pi/4',
  needsAncilla: needsCleanLine,
  map: cliffordTForm,
};

/** The same unitary, up to a global phase, from H, S, T, their inverses, the Pauli gates and CNOT. */
export function mapToCliffordT(circuit: Circuit, budget: Budget): Circuit {
  return mapToLibrary(circuit, CLIFFORD_T, budget);
}
