import type { Circuit, Line } from '../../circuit/circuit.js';
import { InputError, locate } from '../../base/input-error.js';
import { isInterfaceComment, splitComments } from '../interface-comments.js';
import { cite } from '../line-scanner.js';
import type { ParseOptions } from '../parse-options.js';
import { qubitOrder } from '../../circuit/layout.js';
import { readVersion } from './includes.js';
import { applyLayout, LAYOUT_COMMENT } from './layout.js';
import { Lexer } from './lexer.js';
import { Program } from './program.js';
import { StatementReader } from './statements.js';

/** The version statement is optional in OpenQASM 3, and often left out of OpenQASM 2 too. */
function versionOf(lexer: Lexer): number {
  return readVersion(lexer) ?? (/\b(qelib1\.inc|qreg)\b/.test(lexer.text) ? 2 : 3);
}

/** A layout or an interface that is not read could turn a verdict, so it must not pass for a remark. */
function warnOfLateComment({ text, comments }: Lexer, { file, warn }: ParseOptions): void {
  const pattern = /\/\/[ \t]*(.*)/g;
  pattern.lastIndex = (comments.at(-1)?.start ?? -1) + 1;
  for (const { 1: comment, index } of text.matchAll(pattern)) {
    if (!LAYOUT_COMMENT.test(comment.trimEnd()) && !isInterfaceComment(comment)) continue;
    const cause = 'this comment is ignored: a layout or an interface must come before the first gate';
    return warn?.(locate(cause, { file, line: text.slice(0, index).split('\n').length }));
  }
}

function withResets(circuit: Circuit, resets: ReadonlyMap<number, number>, { file }: ParseOptions): Circuit {
  if (resets.size === 0) return circuit;
  const qubitOf = qubitOrder(circuit.layout?.inputs, circuit.lines.length);
  const lines = circuit.lines.map((line, i): Line => {
    const at = resets.get(qubitOf[i]);
    if (at === undefined) return line;
    if (line.constant === 1)
      throw new InputError(`${cite(line.name)} is reset to 0, but the comments declare it constant 1`, {
        file,
        line: at,
      });
    return { ...line, constant: 0, reset: true };
  });
  return { ...circuit, lines };
}

/** Reads an OpenQASM 2 or 3 program. Definitions and loops are expanded. */
export function parseQasm(text: string, options: ParseOptions = {}): Circuit {
  const lexer: Lexer = new Lexer(text, options);
  if (lexer.kind === 'end') lexer.fail('the file is empty', lexer.previous());
  const opening = lexer.comments.length;
  const program = new Program(lexer, versionOf(lexer), options);
  new StatementReader(lexer, program).readAll();
  warnOfLateComment(lexer, options);
  const { names } = program.qubits;
  if (names.length === 0) lexer.fail('the program declares no qubit', lexer.previous());
  const comments = lexer.comments
    .map(({ text }) => text)
    .filter((text, i) => (i < opening ? !LAYOUT_COMMENT.test(text) : isInterfaceComment(text)));
  const { declared, rest } = splitComments(comments, lexer.text, options);
  if (declared && declared.lines.length !== names.length) {
    const at = lexer.comments.find((comment) => comment.text.includes('.variables'));
    lexer.fail(
      `the comments declare ${declared.lines.length} lines, but there are ${names.length} qubits`,
      at,
    );
  }
  const { registers, log, expander } = program;
  const ancillas = new Set(program.ancillas);
  const circuit: Circuit = {
    lines: names.map((name, qubit) => (ancillas.has(qubit) ? { name, constant: 0 } : { name })),
    ...declared,
    gates: expander.gates,
    registers,
    ...(expander.rounding.rounded && { rounded: true }),
    ...(expander.rounding.total > 0 && { angleError: expander.rounding.total }),
    ...log.finish(options.file),
    ...rest,
  };
  return withResets(applyLayout(circuit, lexer), log.openingResets, options);
}
