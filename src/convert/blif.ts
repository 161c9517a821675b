import { AND } from '../encode/xag.js';
import { TextBuilder } from '../formats/text-builder.js';
import type { Netlist } from './netlist.js';

function addNetwork(
  { xag, inputNames, outputNames }: Netlist,
  roots: readonly number[],
  text: TextBuilder,
): void {
  // No input or output starts with `$`.
  const nameOf = (edge: number): string => inputNames[(edge >> 1) - 1] ?? `$${edge >> 1}`;
  const valueOf = (edge: number): number => 1 - (edge & 1);
  text.addAll([['.inputs', ...inputNames].join(' '), ['.outputs', ...outputNames].join(' ')]);
  const used = xag.cone(roots);
  for (let node = xag.inputCount + 1; node < xag.size; node++) {
    if (!used[node]) continue;
    const [left, right] = [xag.left[node], xag.right[node]];
    text.add(`.names ${nameOf(left)} ${nameOf(right)} ${nameOf(node << 1)}`);
    text.addAll(xag.kind[node] === AND ? [`${valueOf(left)}${valueOf(right)} 1`] : ['01 1', '10 1']);
  }
  roots.forEach((root, k) => {
    if (root > 1) text.addAll([`.names ${nameOf(root)} ${outputNames[k]}`, `${valueOf(root)} 1`]);
    else text.addAll([`.names ${outputNames[k]}`, ...(root === 1 ? ['1'] : [])]);
  });
}

/** A combinational BLIF model. Don't-cares become its `.exdc` network. */
export function formatBlif(netlist: Netlist): string {
  const text = new TextBuilder(() => netlist.xag.budget.poll());
  text.add('.model top');
  addNetwork(netlist, netlist.outputs, text);
  if (netlist.dontCares) {
    text.add('.exdc');
    addNetwork(netlist, netlist.dontCares, text);
  }
  text.add('.end');
  return text.finish();
}
