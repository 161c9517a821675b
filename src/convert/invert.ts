import { invertGates, type Bus, type Circuit, type Line } from '../circuit/circuit.js';

const OPPOSITE = { input: 'output', output: 'input', state: 'state' } as const;

/**
 * The circuit that undoes this one. It needs every output, so it has no constants, garbage,
 * measurements or layout.
 */
export function invertCircuit({ lines, gates, buses, registers, rounded }: Circuit): Circuit {
  return {
    lines: lines.map(({ name, input, output }): Line => ({
      name,
      ...(output !== undefined && { input: output }),
      ...(input !== undefined && { output: input }),
    })),
    gates: invertGates(gates),
    ...(buses && { buses: buses.map((bus): Bus => ({ ...bus, role: OPPOSITE[bus.role] })) }),
    ...(registers && { registers: registers.filter(({ kind }) => kind === 'qubit') }),
    ...(rounded && { rounded }),
  };
}
