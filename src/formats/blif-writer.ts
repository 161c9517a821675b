import { portNames } from './port-names.js';
import { AND, coneOf, type Netlist } from '../circuit/netlist.js';
import type { Poll } from './parse-options.js';
import { TextBuilder } from './text-builder.js';

function addNetwork(netlist: Netlist, roots: Int32Array, text: TextBuilder): void {
  const { inputNames, outputNames } = netlist;
  // No input or output starts with `$`.
  const nameOf = (edge: number): string => inputNames[(edge >> 1) - 1] ?? `$${edge >> 1}`;
  const valueOf = (edge: number): number => 1 - (edge & 1);
  text.addAll([['.inputs', ...inputNames].join(' '), ['.outputs', ...outputNames].join(' ')]);
  const used = coneOf(netlist, roots);
  for (let node = netlist.inputCount + 1; node < netlist.size; node++) {
    if (!used[node]) continue;
    const [left, right] = [netlist.left[node], netlist.right[node]];
    text.add(`.names ${nameOf(left)} ${nameOf(right)} ${nameOf(node << 1)}`);
    text.addAll(netlist.kind[node] === AND ? [`${valueOf(left)}${valueOf(right)} 1`] : ['01 1', '10 1']);
  }
  roots.forEach((root, k) => {
    if (root > 1) text.addAll([`.names ${nameOf(root)} ${outputNames[k]}`, `${valueOf(root)} 1`]);
    else text.addAll([`.names ${outputNames[k]}`, ...(root === 1 ? ['1'] : [])]);
  });
}

/** A combinational BLIF model, with don't-cares as `.exdc`. */
export function formatBlif(given: Netlist, poll?: Poll): string {
  const netlist = { ...given, ...portNames(given) };
  const text = new TextBuilder(poll);
  text.add('.model top');
  addNetwork(netlist, netlist.outputs, text);
  if (netlist.dontCares) {
    text.add('.exdc');
    addNetwork(netlist, netlist.dontCares, text);
  }
  text.add('.end');
  return text.finish();
}
