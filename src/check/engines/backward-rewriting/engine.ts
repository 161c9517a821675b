import type { Budget } from '../../../base/budget.js';
import { encodeFunction } from '../../../encode/function.js';
import { imageOf, rebuild, Xag } from '../../../encode/xag.js';
import { Candidates } from '../sweeping/candidates.js';
import { buildMiter, miterOf, type Miter } from '../miter.js';
import { isSide, type Problem } from '../../../problem/problem.js';
import { unknown, type Engine, type EngineContext } from '../../outcome.js';
import { onMiter } from '../on-miter.js';
import { splitOnControls } from '../sweeping/case-split.js';
import { sweep } from '../sweeping/sweep.js';
import { guardedOutputs } from './guarded-state.js';
import { WordProver, type BitPair } from './word-prover.js';

/** A shorter word shows that the outputs are no numbers, and other engines prove single bits sooner. */
const SHORTEST_NUMBER = 4;

/** Two ports that simulation takes to be equal. Ports are the inputs, then each side's outputs. */
interface Claim {
  readonly ports: BitPair;
  readonly edges: BitPair;
}

const inputEdges = (xag: Xag): number[] => Array.from({ length: xag.inputCount }, (_, i) => xag.variable(i));

/** Claims that an output is an input again, and that it is the other side's output. */
function claimsOf(xag: Xag, edges: readonly number[], outputCount: number): Claim[][] {
  const candidates = new Candidates({ xag, goals: edges.slice(xag.inputCount) });
  const leader = (port: number): number => candidates.candidateFor(edges[port] >> 1) ^ (edges[port] & 1);
  const [restoredA, restoredB, alike]: Claim[][] = [[], [], []];
  const claim = (list: Claim[], port: number, other: number): void => {
    if (edges[port] !== edges[other]) list.push({ ports: [port, other], edges: [edges[port], edges[other]] });
  };
  for (let a = xag.inputCount; a < xag.inputCount + outputCount; a++) {
    const b = a + outputCount;
    const input = (leader(a) >> 1) - 1;
    if (leader(a) !== leader(b) || edges[a] === edges[b]) continue;
    if (input < xag.inputCount && leader(a) === edges[input]) {
      claim(restoredA, a, input);
      claim(restoredB, b, input);
    } else claim(alike, a, b);
  }
  return [restoredA, restoredB, alike];
}

/** The longest provable word at the start of the claims. Every start of a provable word is provable too. */
function longestWord(prover: WordProver, claims: readonly Claim[]): number {
  let [proved, failed] = [0, claims.length + 1];
  while (proved + 1 < failed) {
    const length = failed > claims.length ? Math.min(claims.length, 4 * proved + 2) : (proved + failed) >> 1;
    if (prover.provesEqual(claims.slice(0, length).map(({ edges }) => edges))) proved = length;
    else failed = length;
  }
  return proved;
}

/** Cuts a list of claims into words, from its start and then from its end, and gives those it proves. */
function provedClaims(prover: WordProver, claims: readonly Claim[]): Claim[] {
  const open = [...claims];
  const proved: Claim[] = [];
  for (let turn = 0; turn < 2; turn++, open.reverse()) {
    while (open.length > 0) {
      const length = longestWord(prover, open);
      proved.push(...open.splice(0, length));
      if (length < SHORTEST_NUMBER) break;
    }
  }
  return proved;
}

/** The problem's miter with the later node of each pair of ports replaced by the earlier one. */
function mergedMiter(problem: Problem, equal: readonly BitPair[], budget: Budget): Miter {
  const { xag: old, goals, outputs } = buildMiter(problem, budget);
  const edges = [...inputEdges(old), ...outputs];
  const replacements = new Map<number, number>();
  for (const [port, other] of equal) {
    const [early, late] = [edges[port], edges[other]].sort((f, g) => f - g);
    if (early >> 1 !== late >> 1) replacements.set(late >> 1, early ^ (late & 1));
  }
  const xag = new Xag(old.inputCount, budget);
  const images = new Int32Array(old.size).map((_, node) => node << 1);
  for (let node = old.inputCount + 1; node < old.size; node++) {
    const replacement = replacements.get(node);
    images[node] = replacement === undefined ? rebuild(old, node, xag, images) : imageOf(images, replacement);
  }
  return miterOf(
    xag,
    goals.map((goal) => imageOf(images, goal)),
  );
}

/** Proves runs of outputs equal as numbers. Returns the miter of what is left, if it proved any. */
function mergeWords(problem: Problem, { budget, log }: EngineContext): Miter | undefined {
  const { inputCount, outputCount, a, b } = problem;
  const xag = new Xag(inputCount, budget);
  const edges = [
    ...inputEdges(xag),
    ...guardedOutputs(xag, a),
    ...(isSide(b) ? guardedOutputs(xag, b) : encodeFunction(xag, b, inputEdges(xag), outputCount).values),
  ];
  const lists = claimsOf(xag, edges, outputCount);
  const prover = new WordProver(
    xag,
    lists.flat().flatMap((claim) => claim.edges),
  );
  const equal = lists.flatMap((claims) => provedClaims(prover, claims)).map(({ ports }) => ports);
  log(`${equal.length} of ${lists.flat().length} bits are proved as parts of numbers`);
  return equal.length > 0 ? mergedMiter(problem, equal, budget) : undefined;
}

/** What the words leave open is often alike in each case of an opcode. */
export const byBackwardRewriting: Engine = (problem, context) => {
  const merged = mergeWords(problem, context);
  if (!merged) return unknown('no word is proved');
  return onMiter(() => sweep(splitOnControls(merged, context.log), context))(problem, context);
};
