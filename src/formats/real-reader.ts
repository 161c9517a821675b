import { lowerToToffolis } from './decompose.js';
import type { Circuit } from '../circuit/circuit.js';
import { control, type Gate } from '../circuit/gate.js';
import type { Cascade } from './cascade.js';
import { LIMITS, overLimit } from './limits.js';
import { cite, fetchIncluded, LineScanner } from './line-scanner.js';
import { readGateLines, type Meaning } from './gate-lines.js';
import type { ParseOptions } from './parse-options.js';
import { readGateWord } from './real-gates.js';
import { indexNames, RevlibHeader, type Interface } from './revlib-header.js';

/** The modules that a circuit can call. One that is still being read is `null`. */
interface Scope {
  readonly modules: Map<string, Cascade | null>;
  readonly outer?: Scope;
  readonly depth: number;
}

const RESERVED_NAME = /^(t|f|p|v)\d*$/i;

function findModule(scope: Scope | undefined, name: string): Cascade | null | undefined {
  if (!scope) return undefined;
  return scope.modules.has(name) ? scope.modules.get(name) : findModule(scope.outer, name);
}

/** RevLib files spell out their Peres gates. Such a definition stays one gate, with its own cost. */
function restatesPeres(name: string, cascade: Cascade): boolean {
  if (!/^pi?$/i.test(name) || cascade.width !== 3) return false;
  const kind = name.length === 1 ? 'peres' : 'peres-inverse';
  const plain = ({ kind, controls, targets }: Gate): unknown => [kind, controls, targets];
  const steps = lowerToToffolis({ kind, controls: [control(0)], targets: [1, 2] }).map(plain);
  return (
    cascade.gateCount === steps.length &&
    JSON.stringify(cascade.expand().map(plain)) === JSON.stringify(steps)
  );
}

class RealReader {
  constructor(
    private readonly scanner: LineScanner,
    /** The module files met so far. One that is still being read is `null`. */
    private readonly files: Map<string | undefined, Cascade | null>,
  ) {}

  /** Reads from a header to its `.end`. */
  circuit(outer: Scope | undefined, depth: number): Interface & { readonly cascade: Cascade } {
    const { scanner } = this;
    if (depth > LIMITS.nesting) scanner.fail(overLimit('nesting'));
    const scope: Scope = { modules: new Map(), outer, depth };
    const header = new RevlibHeader(scanner);
    const { indexes, ...declared } = header.readUpToBegin((other) => {
      if (other === '.module') this.module(scope);
      else if (other === '.define') this.definition(scope);
      return other === '.module' || other === '.define';
    });
    const cascade = this.gates(scope, indexes, '.end');
    if (depth === 0) header.warnOfGarbageConflict(declared.lines);
    return { ...declared, cascade };
  }

  private declare(scope: Scope, name: string | undefined): string {
    if (!name) this.scanner.fail('the name is missing');
    if (scope.modules.has(name)) this.scanner.fail(`${cite(name)} is defined twice`);
    scope.modules.set(name, null);
    return name;
  }

  private module(scope: Scope): void {
    const [first, file, ...rest] = this.scanner.words();
    const name = this.declare(scope, first);
    if (RESERVED_NAME.test(name)) this.scanner.fail(`${cite(name)} is a gate, and cannot name a module`);
    if (rest.length > 0)
      this.scanner.fail('.module takes a name and a file; put a file name with spaces in quotes');
    const depth = scope.depth + 1;
    scope.modules.set(
      name,
      file === undefined ? this.circuit(scope, depth).cascade : this.moduleFile(file, depth),
    );
  }

  private moduleFile(name: string, depth: number): Cascade {
    const { scanner, files } = this;
    const { file, text } = fetchIncluded(name, scanner.options, (cause) => scanner.fail(cause));
    const known = files.get(file);
    if (known === null) return scanner.fail(`module ${cite(name)} contains itself`);
    if (known) return known;
    files.set(file, null);
    const reader = new RealReader(new LineScanner(text, { ...scanner.options, file }), files);
    const { cascade } = reader.circuit(undefined, depth);
    if (reader.scanner.rounding.rounded) scanner.noteRounding();
    files.set(file, cascade);
    return cascade;
  }

  private definition(scope: Scope): void {
    const [first, ...lines] = this.scanner.words();
    const name = this.declare(scope, first);
    const cascade = this.gates(scope, indexNames(lines, this.scanner), '.enddefine');
    if (restatesPeres(name, cascade)) scope.modules.delete(name);
    else scope.modules.set(name, cascade);
  }

  private gates(scope: Scope, indexes: ReadonlyMap<string, number>, closing: string): Cascade {
    const { scanner } = this;
    return readGateLines(scanner, indexes, closing, (word) => {
      if (closing === '.enddefine' && /^\.(cost|description)$/i.test(word)) return undefined;
      if (word.startsWith('.')) scanner.fail(`expected a gate or ${closing}, not ${cite(word)}`);
      return this.meaningOf(word, scope);
    });
  }

  private meaningOf(word: string, scope: Scope): Meaning {
    const { scanner } = this;
    const exact = findModule(scope, word);
    if (exact) return { module: exact };
    // A defined gate may carry its size, as a built-in one does.
    const [, stem, digits] = /^(.*\D)(\d{1,9})$/.exec(word) ?? [];
    const sized = stem === undefined ? undefined : findModule(scope, stem);
    if (sized) return { module: sized, size: Number(digits) };
    if (exact === null) scanner.fail(`module ${cite(word)} contains itself`);
    return readGateWord(word, scanner) ?? scanner.fail(`unknown gate ${cite(word)}`);
  }
}

/** Reads a RevLib `.real` file. Modules are expanded into their gates. */
export function parseReal(text: string, options: ParseOptions = {}): Circuit {
  const scanner = new LineScanner(text, options);
  const reader = new RealReader(scanner, new Map([[options.file, null]]));
  const { cascade, ...declared } = reader.circuit(undefined, 0);
  scanner.expectEnd('.end');
  return {
    ...declared,
    gates: cascade.expand(options.poll),
    ...scanner.rounding,
    ...scanner.openingComments(),
  };
}
