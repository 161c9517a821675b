import type { Circuit } from '../../circuit/circuit.js';
import { InputError } from '../../base/input-error.js';
import { range } from '../../base/range.js';
import { Budget } from '../../base/budget.js';
import { faultName } from '../models/fault-names.js';
import { subjectOf, type FaultOptions } from '../subject.js';
import { Dictionary, inputsToTry } from './dictionary.js';
import { classify } from './equivalence.js';
import { everyFault } from './every-fault.js';
import { Responder } from './responder.js';
import { faultGroup, NO_FAULT, type FaultGroup, type Suspect } from './suspect.js';

/** A step of an adaptive diagnosis: apply the input, and follow the output. */
export interface TreeTest {
  readonly input: string;
  /** Two or more. Hidden lines are `-`. An output that is not here matches no fault of the models. */
  readonly branches: readonly { readonly output: string; readonly node: number }[];
}

/** A plan that leads from a device's responses to its class of faults. */
export interface DiagnosisTree {
  /** The root comes first, and a branch names its node by its index here. Leaves have no `input`. */
  readonly nodes: readonly (TreeTest | FaultGroup)[];
  /** How many of the nodes are leaves. */
  readonly classes: number;
  /** The most inputs on the way to a leaf. */
  readonly depth: number;
  /**
   * Every input in the tree. A path skips most of them, so a fault outside the models can reach any leaf;
   * `diagnose` on the responses to all of them confirms it.
   */
  readonly tests: readonly string[];
}

function randomOutput(circuit: Circuit, suspect: Suspect, input: string): never {
  const device = suspect ? faultName(circuit, suspect) : 'the fault-free circuit';
  throw new InputError(
    `on input ${input}, ${device} leaves an output between 0 and 1; a tree needs responses that are not random`,
  );
}

/**
 * Builds the whole adaptive tree of a circuit's faults. Each node's input leaves the fewest classes in
 * the worst case.
 * @throws InputError if the faults are too many to list, or one of them gives random outputs.
 */
export async function buildDiagnosisTree(circuit: Circuit, options: FaultOptions): Promise<DiagnosisTree> {
  const budget = new Budget(options);
  const subject = subjectOf(circuit, options);
  const suspects = [NO_FAULT, ...everyFault(circuit, options.models, budget)];
  const responder = new Responder(subject, budget);
  const { classes, separators } = await classify(responder, suspects, { report: options.onProgress });
  const firsts = classes.map(([first]) => first);
  options.onProgress?.({ stage: 'building the tree' });
  const dictionary = new Dictionary(responder, firsts, inputsToTry(subject, firsts.length, separators));
  const nodes: DiagnosisTree['nodes'][number][] = [];
  const tests = new Set<string>();
  // The loop also visits what it appends, so nodes are numbered level by level.
  const queue = [{ members: range(classes.length), depth: 0 }];
  for (const { members, depth } of queue) {
    if (members.length === 1) {
      nodes.push(faultGroup(circuit, classes[members[0]]));
      continue;
    }
    await budget.breathe();
    const pattern = dictionary.best(members);
    if (pattern < 0) throw new Error('no input tells two classes of faults apart');
    const input = dictionary.patterns[pattern];
    tests.add(input);
    const branches = [...dictionary.split(members, pattern)].map(([code, part]) => ({
      output: dictionary.output(code) ?? randomOutput(circuit, firsts[part[0]], input),
      node: queue.push({ members: part, depth: depth + 1 }) - 1,
    }));
    nodes.push({ input, branches });
  }
  return { nodes, classes: classes.length, depth: queue[queue.length - 1].depth, tests: [...tests] };
}

/** A leaf names this many faults, so that its box stays readable. */
const NAMES_PER_LEAF = 8;

/** Graphviz reads a backslash, and an HTML entity, even within quotes. */
function label(lines: readonly string[]): string {
  const escaped = lines.map((line) =>
    line
      .replace(/["\\]/g, '\\$&')
      .replaceAll('&', '&amp;')
      .replace(/\p{Cc}/gu, ' '),
  );
  return `label="${escaped.join('\\n')}"`;
}

/** A tree in Graphviz's DOT language: inputs in ovals, outputs on the edges, and classes in boxes. */
export function formatTreeDot({ nodes }: DiagnosisTree): string {
  const statements = nodes.flatMap((node, id) => {
    if ('input' in node) {
      const edges = node.branches.map(({ output, node: to }) => `n${id} -> n${to} [${label([output])}]`);
      return [`n${id} [${label([node.input])}]`, ...edges];
    }
    const more = node.faults.length - NAMES_PER_LEAF;
    const names = [...node.faults.slice(0, NAMES_PER_LEAF), ...(more > 0 ? [`and ${more} more`] : [])];
    return node.faultFree
      ? `n${id} [shape=box, peripheries=2, ${label(['fault-free', ...names])}]`
      : `n${id} [shape=box, ${label(names)}]`;
  });
  return `digraph diagnosis {\n${['rankdir=LR', ...statements].map((line) => `  ${line};\n`).join('')}}\n`;
}
