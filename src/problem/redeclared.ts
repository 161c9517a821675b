import type { AnyDesign } from '../circuit/boolean-function.js';
import { InputError } from '../base/input-error.js';
import { isCircuit } from '../circuit/specification.js';
import { masksBySide, withMasks } from './masks.js';
import type { DeclarationOptions } from './options.js';

/** One design with the constants and garbage of the options in place of its file's. */
export function redeclared<D extends AnyDesign>(design: D, options: DeclarationOptions): D {
  if (options.constants === undefined && options.garbage === undefined) return design;
  if (!isCircuit(design))
    throw new InputError('--constants and --garbage apply to a circuit, and this is a function');
  return withMasks(design, masksBySide(options, [design])[0]) as D;
}
