import type { AnyDesign } from '../../circuit/boolean-function.js';
import { InputError } from '../../base/input-error.js';
import type { JobOptions } from '../../base/job.js';
import { isCircuit } from '../../circuit/specification.js';
import { requireWellFormed } from '../../circuit/well-formed.js';
import { Budget, BudgetExceeded } from '../../base/budget.js';
import { PiddKernel } from '../../pidd/kernel.js';
import { listNodes } from '../../pidd/node-list.js';
import { bddGraph } from './bdd-graph.js';
import { bddsOf } from './design-bdd.js';
import { permutationOf } from './design-permutation.js';
import { qmddOf } from './design-qmdd.js';
import { renderGraph, TooLarge, type DiagramOptions, type Graph } from './graph.js';
import { piddGraph } from './pidd-graph.js';
import { qmddGraph } from './qmdd-graph.js';

/** The decision diagrams that a design can be drawn as. */
export type DiagramKind = 'bdd' | 'qmdd' | 'pidd';

/** Options of `drawDiagram`. Without limits of your own, building gets 10 seconds and 256 MiB. */
export interface DrawDiagramOptions extends DiagramOptions, JobOptions {
  /** For a BDD: looks for a variable order with few nodes, in place of the design's own. */
  readonly sift?: boolean;
  /** For a BDD: draws the nodes as they are stored, with a circle on each edge that negates. */
  readonly complementEdges?: boolean;
}

interface Builder {
  readonly name: string;
  readonly build: (design: AnyDesign, options: DrawDiagramOptions, budget: Budget) => Graph;
}

/** What needs more than this is seldom small enough to draw. */
const USUAL_SECONDS = 10;
const USUAL_MEBIBYTES = 256;

const BUILDERS: Readonly<Record<DiagramKind, Builder>> = {
  bdd: {
    name: 'BDD',
    build: (design, { sift = false, complementEdges }, budget) => {
      const { list, ...names } = bddsOf(design, sift, budget);
      return bddGraph(list, { ...names, complementEdges });
    },
  },
  qmdd: {
    name: 'QMDD',
    build: (design, _, budget) => {
      const qubits = isCircuit(design)
        ? design.lines.map(({ name }) => name)
        : design.inputs.map(({ label }) => label);
      return qmddGraph(qmddOf(design, budget), { qubits });
    },
  },
  pidd: {
    name: 'πDD',
    build: (design, _, budget) => {
      const kernel = new PiddKernel({ budget });
      return piddGraph(listNodes(kernel, [kernel.singleton(permutationOf(design, budget))]), {
        roots: ['π'],
      });
    },
  },
};

function buildGraph(design: AnyDesign, { name, build }: Builder, options: DrawDiagramOptions): Graph {
  const { timeout = USUAL_SECONDS, maxMemory = USUAL_MEBIBYTES * 2 ** 20 } = options;
  try {
    return build(design, options, new Budget({ ...options, timeout, maxMemory }));
  } catch (error) {
    if (error instanceof InputError && !(error instanceof TooLarge)) {
      throw new InputError(`no ${name} can be drawn: ${error.reason}`);
    }
    if (!(error instanceof BudgetExceeded)) throw error;
    const refusal = (limit: string, flag: string): TooLarge =>
      new TooLarge(`too large to draw: the ${name} was not built in ${limit} (${flag} allows more)`);
    if (error.resource === 'time' && options.timeout === undefined)
      throw refusal(`${USUAL_SECONDS} s`, '--timeout');
    if (error.resource === 'memory' && options.maxMemory === undefined) {
      throw refusal(`${USUAL_MEBIBYTES} MiB`, '--max-memory');
    }
    throw error;
  }
}

/**
 * Draws a circuit's or a function's BDD, QMDD or πDD, as the text of an SVG or a DOT file.
 * @throws {@link InputError} if it has no such diagram, or one too large to draw.
 * @throws {@link BudgetExceeded} if a limit in `options` runs out.
 */
export async function drawDiagram(
  design: AnyDesign,
  kind: DiagramKind,
  options: DrawDiagramOptions = {},
): Promise<string> {
  requireWellFormed({ design });
  if (!Object.hasOwn(BUILDERS, kind))
    throw new InputError(`there is no diagram "${kind}"; choose bdd, qmdd or pidd`);
  options.onProgress?.({ stage: `building the ${BUILDERS[kind].name}` });
  try {
    return await renderGraph(buildGraph(design, BUILDERS[kind], options), options);
  } catch (error) {
    if (!(error instanceof TooLarge) || kind !== 'bdd' || options.sift) throw error;
    throw new TooLarge(`${error.reason}. With --sift it may be smaller`);
  }
}
