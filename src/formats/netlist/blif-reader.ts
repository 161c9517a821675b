import { InputError, locate } from '../../base/input-error.js';
import { NetlistBuilder } from '../../circuit/netlist-builder.js';
import type { Netlist } from '../../circuit/netlist.js';
import { cite } from '../line-scanner.js';
import type { NetlistOptions, ParseOptions } from '../parse-options.js';
import { Elaborator } from './blif-elaborator.js';
import { Linker } from './blif-linker.js';
import { readModels, type Network } from './blif-models.js';

type Models = ReadonlyMap<string, Network>;

const MAX_LISTED = 12;

export function listModels(names: readonly string[]): string {
  return [...names.slice(0, MAX_LISTED).map(cite), ...(names.length > MAX_LISTED ? ['…'] : [])].join(', ');
}

export function modelCalled(top: string, models: Models, file?: string): Network {
  const model = models.get(top);
  if (model) return model;
  const names = [...models.keys()].filter((name) => !name.startsWith('$'));
  throw new InputError(`--top names ${cite(top)}, but the file has only ${listModels(names)}`, { file });
}

/** The `.exdc` network reads the model's inputs, and drives the names of the outputs that have don't-cares. */
function externalDontCares(model: Network, exdc: Network, linker: Linker, elaborator: Elaborator): number[] {
  const positions = new Map(model.inputs.map((signal, position) => [model.signals[signal], position]));
  const outputNames = model.outputs.map((signal) => model.signals[signal]);
  const isOutput = new Set(outputNames);
  const declared = new Set(exdc.inputs);
  for (const [name, signal] of exdc.numbers)
    if (positions.has(name) && !declared.has(signal)) exdc.inputs.push(signal);
  const inputs = exdc.inputs.map((signal) => {
    const position = positions.get(exdc.signals[signal]);
    if (position === undefined) throw exdc.errorAbout(signal, 'is an input of .exdc, but not of the model');
    return (position + 1) << 1;
  });
  const stray = exdc.outputs.find((signal) => !isOutput.has(exdc.signals[signal]));
  if (stray !== undefined) throw exdc.errorAbout(stray, 'is an output of .exdc, but not of the model');
  const linked = linker.link(exdc);
  // An output that passes an input through has the input's name, which says nothing of don't-cares.
  const listed = new Set(exdc.outputs);
  const driven = [...isOutput].flatMap((name) => {
    const signal = exdc.numbers.get(name) ?? -1;
    return typeof linked.drivers[signal] === 'object' && (listed.size === 0 || listed.has(signal))
      ? [signal]
      : [];
  });
  if (driven.length === 0 && exdc.tables.length + exdc.calls.length > 0)
    throw new InputError('.exdc drives no output of the model', { file: exdc.file, line: exdc.line });
  const edges = elaborator.edgesOf(linked, inputs, driven);
  const byName = new Map(driven.map((signal, k) => [exdc.signals[signal], edges[k]]));
  return outputNames.map((name) => byName.get(name) ?? 0);
}

/**
 * One model as a netlist. Logic that reaches no output is left out.
 * @param unknown The name of a signal whose value is open. An output is don't-care where that value changes it.
 */
export function flatten(model: Network, models: Models, options: ParseOptions, unknown?: string): Netlist {
  const linker = new Linker(models);
  const linked = linker.link(model);
  if (model.outputs.length === 0)
    throw new InputError(`${cite(model.name)} has no outputs`, { file: model.file, line: model.line });
  const builder = new NetlistBuilder(model.inputs.length);
  const inputs = model.inputs.map((_, position) => builder.variable(position));
  const taking = (value: number): Elaborator =>
    new Elaborator(builder, options.poll, new Map(unknown === undefined ? [] : [[unknown, value]]));
  const elaborator = taking(0);
  const outputs = elaborator.edgesOf(linked, inputs, model.outputs);
  const dontCares = elaborator.metOverride
    ? taking(1)
        .edgesOf(linked, inputs, model.outputs)
        .map((edge, k) => builder.xor(edge, outputs[k]))
    : model.exdc && externalDontCares(model, model.exdc, linker, elaborator);
  for (const { exdc } of linker.networks) {
    if (exdc && exdc !== model.exdc)
      options.warn?.(locate('the .exdc of a subcircuit is ignored', { file: exdc.file, line: exdc.line }));
  }
  const namesOf = (signals: readonly number[]): string[] => signals.map((signal) => model.signals[signal]);
  return builder.finish({ outputs, dontCares }, namesOf(model.inputs), namesOf(model.outputs));
}

/** Combinational BLIF: the first model, unless `top` names another. */
export function parseBlif(text: string, options: NetlistOptions): Netlist {
  const models = readModels(text, options);
  const [first] = models.values();
  return flatten(
    options.top === undefined ? first : modelCalled(options.top, models, options.file),
    models,
    options,
  );
}
