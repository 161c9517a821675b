import type { Circuit } from '../../circuit/circuit.js';
import { counted, grouped } from '../../base/wording.js';
import type { Budget, Limits } from '../../base/budget.js';
import type { TestSet } from '../../faults/atpg/atpg.js';
import type { DiagnosticSet } from '../../faults/diagnosis/index.js';
import { faultPlace, parseFault } from '../../faults/models/fault-names.js';
import { subjectOf, type TestMode } from '../../faults/subject.js';
import type { PlacedGate } from '../circuit/scene.js';
import { shorten, sizeOf } from '../labels.js';
import { markup, type Content } from '../markup.js';
import { coverageCurve, percent } from './coverage-curve.js';
import { figure } from './figure.js';
import { heatMap } from './heat-map.js';
import { ifInTime, reportBudget } from './limits.js';
import {
  abreast,
  aside,
  code,
  legend,
  omitted,
  page,
  responsive,
  section,
  table,
  titled,
  type Heading,
} from './page.js';

const MOST_TESTS = 100;
const MOST_FAULTS = 30;
/** Gates in the picture. */
const ROOM = 48;
/** The gates with undetected faults that a long circuit shows. More would crowd out each other's lines. */
const MOST_SITES = 5;
const WIDEST_CURVE = 720;

function verdictOf(result: TestSet | DiagnosticSet): Pick<Heading, 'verdict' | 'tone' | 'summary'> {
  const { tests, faults, detected, aborted, minimal, lowerBound, stopped } = result;
  if (faults === 0n)
    return { verdict: 'No faults to test', tone: 'good', summary: 'These models give the circuit no fault.' };
  const classes = 'classes' in result ? result.classes : undefined;
  const summary = [
    aborted > 0n
      ? `For ${counted(aborted, 'fault')}, no test was found and none is ruled out.`
      : 'Every testable fault is detected.',
    minimal ? 'No smaller set exists.' : `Any complete set has at least ${counted(lowerBound, 'test')}.`,
    classes === null && 'The faults were not compared, so these tests may not tell them apart.',
    classes && `The responses tell ${counted(classes, 'class', 'classes')} of faults apart.`,
    stopped && `The search ran out of ${stopped}; this is the best set so far.`,
  ];
  return {
    verdict: `${counted(tests.length, 'test detects', 'tests detect')} ${percent(detected, faults)} of the faults`,
    tone: aborted > 0n || stopped || classes === null ? 'warn' : 'good',
    summary: summary.filter(Boolean).join(' '),
  };
}

function coverageSection(result: TestSet): Content {
  const rows = result.models.map(({ model, faults, detected }) => [
    code(model),
    grouped(faults),
    grouped(detected),
    percent(detected, faults),
  ]);
  return section(
    'Coverage',
    result.tests.length > 0 && [
      responsive((width) => coverageCurve(result, Math.min(width, WIDEST_CURVE))),
      result.untestable > 0n && aside('The faults above the dashed line are proved to have no test.'),
    ],
    table(['Model', 'Faults', 'Detected', 'Coverage'], rows),
  );
}

function tableSection(circuit: Circuit, { tests, models }: TestSet, mode: TestMode, budget: Budget): Content {
  if (tests.length === 0) return undefined;
  const subject = subjectOf(circuit, mode);
  const maps = models.map(({ model, faults }) => {
    const map = ifInTime(() => heatMap(subject, model, tests, budget));
    const title = titled(model, counted(faults, 'fault'));
    return markup`<div><h3>${title}</h3>\n${map ?? aside('There was no time left to simulate these.')}</div>\n`;
  });
  return section(
    'Fault table',
    legend({ hit: 'the test detects the fault', missed: 'no test detects it' }),
    abreast(maps),
  );
}

function circuitSection(circuit: Circuit, result: TestSet, name: string): Content {
  const { untestableFaults, abortedFaults, untestable, aborted } = result;
  const missed = [
    ...abortedFaults.slice(0, MOST_FAULTS).map((fault) => ({ fault, status: 'aborted' })),
    ...untestableFaults.slice(0, MOST_FAULTS).map((fault) => ({ fault, status: 'untestable' })),
  ]
    .slice(0, MOST_FAULTS)
    .map((entry) => ({ ...entry, site: parseFault(circuit, entry.fault) }));
  const drawnAt = (index: number): PlacedGate[] | undefined => {
    const note = missed.flatMap(({ fault, site }) => (site.gate === index ? fault : [])).join(', ');
    return note && index < circuit.gates.length
      ? [{ gate: circuit.gates[index], index, mark: 'suspect', note }]
      : undefined;
  };
  const sites = [...new Set(missed.map(({ site }) => site.gate))];
  const rows = missed.map(({ fault, status, site }) => [
    code(fault),
    status,
    shorten(faultPlace(circuit, site), 120),
  ]);
  return section(
    titled(name, sizeOf(circuit)),
    figure(circuit, { gates: sites.slice(0, MOST_SITES), room: ROOM, drawnAt }),
    missed.length > 0 && [
      legend({ suspect: 'has one of the undetected faults below' }),
      table(['Fault', 'Status', 'Place'], rows),
      omitted(untestable + aborted, rows.length),
    ],
  );
}

function testSection({ lines }: Circuit, { tests, curve, faults }: TestSet): Content {
  const rows = tests
    .slice(0, MOST_TESTS)
    .map((test, k) => [
      k + 1,
      code(test, 72),
      grouped(curve[k] - (curve[k - 1] ?? 0n)),
      percent(curve[k], faults),
    ]);
  const order = shorten(lines.map(({ name }) => name).join(' '), 48);
  return section(
    'Tests',
    table(['Test', `Pattern: ${order}`, 'New faults', 'Coverage'], rows),
    omitted(tests.length, rows.length),
  );
}

/** The page for the tests of `circuit`, which is called `name`. `options` give the mode that they were made in. */
export function atpgReport(
  circuit: Circuit,
  result: TestSet | DiagnosticSet,
  name: string,
  options: TestMode & Limits,
  commandLine?: readonly string[],
): string {
  const facts = {
    Faults: grouped(result.faults),
    Detected: grouped(result.detected),
    Untestable: grouped(result.untestable),
    Aborted: grouped(result.aborted),
    Constants: options.freeConstants ? 'driven' : 'held',
    Garbage: options.hideGarbage ? 'hidden' : 'observed',
  };
  return page({ command: 'atpg', commandLine, files: [name], ...verdictOf(result), facts }, [
    coverageSection(result),
    tableSection(circuit, result, options, reportBudget(options)),
    circuitSection(circuit, result, name),
    result.tests.length > 0 && testSection(circuit, result),
  ]);
}
