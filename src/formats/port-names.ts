import { uniqueNamer } from '../base/unique-names.js';
import type { Netlist } from '../circuit/netlist.js';

/** Names that ABC and Yosys take for the ports: all different, and without what BLIF reserves. */
export function portNames(netlist: Netlist): Pick<Netlist, 'inputNames' | 'outputNames'> {
  const unique = uniqueNamer();
  const plain = (label: string): string => label.replace(/[\0-\x20\s#\\=]|^[.$]|^$/g, '_');
  const inputNames = netlist.inputNames.map((label) => unique(plain(label)));
  const taken = new Set(inputNames);
  const outputNames = netlist.outputNames
    .map(plain)
    .map((name) => unique(taken.has(name) ? `${name}_out` : name));
  return { inputNames, outputNames };
}
