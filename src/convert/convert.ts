import { tableOfNetlist } from './netlist-table.js';
import { isNetlistDesign, type AnyDesign } from '../circuit/boolean-function.js';
import type { Circuit } from '../circuit/circuit.js';
import { InputError } from '../base/input-error.js';
import type { JobOptions } from '../base/job.js';
import { isCircuit, type Design } from '../circuit/specification.js';
import { requireUnitary } from '../circuit/dynamic.js';
import { requireWellFormed } from '../circuit/well-formed.js';
import { Budget } from '../base/budget.js';
import { formatAiger } from '../formats/aiger-writer.js';
import { formatDesign, TEXT_FORMATS, type TextFormat } from '../formats/format-table.js';
import { lossesOf } from '../formats/losses.js';
import type { DeclarationOptions } from '../problem/options.js';
import { redeclared } from '../problem/redeclared.js';
import { formatBlif } from '../formats/blif-writer.js';
import { mapToCliffordT } from './clifford-t.js';
import { invertCircuit } from './invert.js';
import { mapToNcv } from './ncv.js';
import { netlistOf } from './netlist.js';
import { truthTableInSteps } from './truth-table.js';

/** What {@link convert} writes. `aig` is binary AIGER, and `aag` its text form. */
export type OutputFormat = TextFormat | 'blif' | 'aig' | 'aag';

export const OUTPUT_FORMATS: readonly OutputFormat[] = [...TEXT_FORMATS, 'blif', 'aig', 'aag'];

/** Options of {@link convert}. */
export interface ConvertOptions extends JobOptions, DeclarationOptions {
  /** Take the circuit's inverse. */
  readonly invert?: boolean;
  /** Map the circuit to NOT, CNOT, V and V+ gates. */
  readonly ncv?: boolean;
  /** Map the circuit exactly to H, S, T, their inverses, the Pauli gates and CNOT. */
  readonly cliffordT?: boolean;
}

/** The answer of {@link convert}. */
export interface Conversion {
  /** The file. All formats but `aig` are UTF-8 text. */
  readonly data: Uint8Array;
  /** The design after `invert` and the mapping. */
  readonly design: Design;
  /** What a user should know of the result's interface. */
  readonly notes: readonly string[];
}

function transform(
  given: Circuit,
  { invert, ncv, cliffordT }: ConvertOptions,
  budget: Budget,
  notes: string[],
): Circuit {
  let circuit = given;
  if (invert) {
    requireUnitary(given, 'inverting');
    circuit = invertCircuit(circuit);
    if (given.measurements?.length)
      notes.push('a measurement cannot be undone, so the inverse is that of the gates alone');
    if (given.lines.some(({ constant, garbage, spare }) => constant !== undefined || garbage || spare)) {
      notes.push('the inverse reads and restores every line, so it has no constants and no garbage');
    }
  }
  if (ncv && cliffordT)
    throw new InputError('a circuit is mapped to one library: give --ncv or --clifford-t');
  if (ncv || cliffordT) {
    circuit = (ncv ? mapToNcv : mapToCliffordT)(circuit, budget);
    const added = circuit.lines[given.lines.length];
    if (added) notes.push(`the mapping needs one more line, '${added.name}', which starts and ends at 0`);
  }
  return circuit;
}

async function write(
  design: AnyDesign,
  format: OutputFormat,
  budget: Budget,
  notes: string[],
): Promise<string | Uint8Array> {
  if (format !== 'blif' && format !== 'aig' && format !== 'aag') {
    const isTable = format === 'pla' || format === 'spec';
    if (isNetlistDesign(design) && !isTable)
      throw new InputError(`'${format}' holds a circuit, not a netlist (revdd synth builds one)`);
    const held = isNetlistDesign(design) ? tableOfNetlist(design, budget) : design;
    return formatDesign(
      isCircuit(held) && isTable ? await truthTableInSteps(held, format === 'spec', budget) : held,
      format,
      () => budget.poll(),
      (note) => notes.push(note),
    );
  }
  const netlist = await netlistOf(design, budget);
  return format === 'blif' ? formatBlif(netlist, () => budget.poll()) : formatAiger(netlist, format);
}

/**
 * Writes a design in any format: a circuit also as its truth table or as a netlist.
 * @throws {@link InputError} if the format cannot express the design.
 */
export async function convert(
  given: Design,
  format: OutputFormat,
  options?: ConvertOptions,
): Promise<Conversion>;
/** Writes a netlist too: in another format of netlists, or as its truth table. */
export async function convert(
  given: AnyDesign,
  format: OutputFormat,
  options?: ConvertOptions,
): Promise<Omit<Conversion, 'design'> & { readonly design: AnyDesign }>;
export async function convert(
  given: AnyDesign,
  format: OutputFormat,
  options: ConvertOptions = {},
): Promise<Omit<Conversion, 'design'> & { readonly design: AnyDesign }> {
  requireWellFormed({ design: given }, { dynamic: true });
  if (!format.startsWith('qasm')) requireUnitary(given, `the format '${format}'`);
  const declared = redeclared(given, options);
  const budget = new Budget(options);
  const notes: string[] = [];
  if (!isCircuit(declared) && (options.invert || options.ncv || options.cliffordT)) {
    throw new InputError(
      'only a circuit can be inverted or mapped, and this is a function (revdd synth builds one)',
    );
  }
  const design = isCircuit(declared) ? transform(declared, options, budget, notes) : declared;
  if (isCircuit(design) && !/^(real|tfc|qc|qasm2?)$/.test(format)) {
    notes.push(...lossesOf(design, format));
    if (design.buses?.length)
      notes.push('buses and state signals are written as their single bits, for one clock cycle');
  }
  await budget.breathe();
  const data = await write(design, format, budget, notes);
  return { data: typeof data === 'string' ? new TextEncoder().encode(data) : data, design, notes };
}
