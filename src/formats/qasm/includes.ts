// What `include` brings in: a file's statements, or a library that is built in.
import { InputError } from '../../base/input-error.js';
import { LIMITS, overLimit } from '../limits.js';
import { cite, fetchIncluded } from '../line-scanner.js';
import type { IncludedFile } from '../parse-options.js';
import { Lexer } from './lexer.js';
import { Program } from './program.js';

type ReadAll = (lexer: Lexer, program: Program) => void;

/** Tools use their own copy of these, whatever lies beside the file. */
const STANDARD = ['qelib1.inc', 'stdgates.inc'];
/** These are built in unless they are found. Each has the gates that it defines otherwise than Qiskit does. */
const OTHERS = new Map([
  ['stdgates.qasm', []],
  ['braket_gates.inc', []],
  ['hqslib1.inc', ['cu3', 'c3sqrtx']],
  ['hqslib1_dev.inc', ['cu3', 'c3sqrtx']],
]);

/** Takes the version statement, if the file opens with one. */
export function readVersion(lexer: Lexer): number | undefined {
  if (lexer.token.toUpperCase() !== 'OPENQASM') return undefined;
  lexer.advance();
  const version = lexer.kind === 'number' ? Number(lexer.token) : lexer.unexpected('a version');
  if (!(version >= 2 && version < 4))
    lexer.fail(`OpenQASM ${lexer.token} is not supported: revdd reads 2 and 3`);
  lexer.advance();
  lexer.expect(';');
  return version;
}

function findBeside(name: string, { options: { include, file } }: Lexer): IncludedFile | undefined {
  try {
    return include?.(name, file);
  } catch {
    // A caller's function may report a missing file in any way.
    return undefined;
  }
}

/** A copy of a standard library adds its other gates, and is compared with the built-in ones as they are used. */
function consult({ file, text }: IncludedFile, { options }: Lexer, program: Program, readAll: ReadAll): void {
  try {
    // Copies of stdgates.inc differ in which version's U they mean.
    const scopes = (program.version < 3 ? [2] : [3.1, 3]).map((version) => {
      const lexer = new Lexer(text, { file, poll: options.poll });
      const copy = new Program(lexer, version, lexer.options);
      readVersion(lexer);
      readAll(lexer, copy);
      return copy.scope;
    });
    program.scope.addCopy(file, scopes);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    program.noteOnce(`${file} is ignored for the built-in one, and may differ: ${error.reason}`);
  }
}

export function include(name: string, lexer: Lexer, program: Program, readAll: ReadAll): void {
  const library = name.toLowerCase();
  const disputed = OTHERS.get(library);
  const beside = disputed || STANDARD.includes(library) ? findBeside(name, lexer) : undefined;
  if (STANDARD.includes(library)) return beside && consult(beside, lexer, program, readAll);
  if (disputed && !beside) return program.scope.dispute(name, disputed);
  const { file, text } = beside ?? fetchIncluded(name, lexer.options, (cause) => program.fail(cause));
  if (program.lexers.some(({ options }) => options.file === file))
    program.fail(`${cite(name)} includes itself`);
  if (program.lexers.length > LIMITS.nesting) program.fail(overLimit('nesting'));
  if (program.included.has(file)) program.expander.spend(text.length + 100);
  program.included.add(file);
  const inner = new Lexer(text, { ...lexer.options, file });
  const version = readVersion(inner) ?? program.version;
  if (version !== program.version)
    program.noteOnce(`${cite(name)} is OpenQASM ${version}, and is read as ${program.version}`);
  program.lexers.push(inner);
  readAll(inner, program);
  program.lexers.pop();
}
