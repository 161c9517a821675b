import { counted } from '../../base/wording.js';
import type { Budget } from '../../base/budget.js';
import { listFaults } from '../../faults/models/fault-list.js';
import { faultName } from '../../faults/models/fault-names.js';
import type { FaultModel } from '../../faults/models/fault.js';
import { detectionMatrix } from '../../faults/simulation/fault-simulator.js';
import type { Subject } from '../../faults/subject.js';
import { shorten } from '../labels.js';
import { markup, type Content, type Markup } from '../markup.js';
import { aside } from './page.js';

/** Beyond these, a column stands for several faults, and a row for several tests. */
const MOST_COLUMNS = 46;
const MOST_ROWS = 24;
/** The faults of a column that are simulated. More would change no shade that the eye can tell. */
const MOST_SAMPLES = 100;
/** A cell with any share at all is at least this dark, so that it is not taken for an empty one. */
const FAINTEST = 0.18;

type Bin = readonly [from: number, to: number];

/** Cuts `count` things into at most `most` runs of one length. The last may be shorter. */
function binsOf(count: number, most: number): Bin[] {
  const size = Math.ceil(count / most);
  return Array.from({ length: Math.ceil(count / size) }, (_, k) => [
    k * size,
    Math.min(count, (k + 1) * size),
  ]);
}

function cell(style: string, count: number, of: number, tooltip: string): Markup {
  const shade = count === 0 ? 0 : Math.round(100 * (FAINTEST + ((1 - FAINTEST) * count) / of));
  const amounts = of === 1 ? (count === 1 ? 'yes' : 'no') : `${count} of ${of}`;
  return markup`<td class="${style}" style="--share:${shade}%" title="${tooltip}: ${amounts}"></td>`;
}

/** Which tests detect which faults of one model, with the faults in the order of their gates. */
export function heatMap(
  subject: Subject,
  model: FaultModel,
  tests: readonly string[],
  budget: Budget,
): Content {
  const { faults, classes } = listFaults(subject.circuit, [model], budget);
  const unlisted = classes.length > 0 && 'Faults that are held by class are left out.';
  if (faults.length === 0) return aside(unlisted || 'The circuit has no such fault.');
  const bins = binsOf(faults.length, MOST_COLUMNS);
  const samples = bins.map(([from, to]) =>
    binsOf(to - from, MOST_SAMPLES).map(([offset]) => faults[from + offset]),
  );
  const matrix = detectionMatrix(subject, samples.flat(), tests, budget);
  let next = 0;
  const columns = bins.map(([from, to], k) => {
    const [first, last] = [from, to - 1].map((index) =>
      shorten(faultName(subject.circuit, faults[index]), 28),
    );
    const members = samples[k].map(() => matrix.ones(next++));
    return {
      heading: first + (to - from > 1 ? '…' : ''),
      name: to - from > 1 ? `${first} to ${last}` : first,
      members,
    };
  });
  const rows = binsOf(tests.length, MOST_ROWS).map(([from, to]) => {
    const name = to - from > 1 ? `tests ${from + 1}–${to}` : `test ${to}`;
    const cells = columns.map(({ name: faultNames, members }) => {
      const count = members.filter((detecting) => detecting.some((test) => from <= test && test < to)).length;
      return cell('hit', count, members.length, `${faultNames}, detected by ${name}`);
    });
    return markup`<tr><th scope="row">${name}</th>${cells}</tr>\n`;
  });
  const missed = columns.map(({ name, members }) =>
    cell(
      'missed',
      members.filter(({ length }) => length === 0).length,
      members.length,
      `${name}, detected by no test`,
    ),
  );
  const size = bins[0][1];
  const sampled = samples[0].length < size ? `, of which ${samples[0].length} were simulated` : '';
  const binned =
    bins.length < faults.length &&
    `A column stands for ${counted(size, 'fault')}${sampled}; a cell's shade is the share of them that it applies to. `;
  return [
    markup`<div class="scroll"><table class="heat">
<thead><tr><th></th>${columns.map(({ heading }) => markup`<th scope="col"><span>${heading}</span></th>`)}</tr></thead>
<tbody>
${rows}<tr><th scope="row">no test</th>${missed}</tr>
</tbody></table></div>
`,
    (binned || unlisted) && aside(binned, unlisted),
  ];
}
