import type { Netlist } from '../circuit/netlist.js';
import { BitMachine, BitProgram } from './bit-machine.js';
import { ROW_WORDS } from './block.js';
import { appendNetlist, type NetlistRows } from './netlist-program.js';

/** Evaluates a netlist on a block of inputs. */
export class NetlistSimulator {
  private readonly machine: BitMachine;
  private readonly rows: NetlistRows;

  constructor(private readonly netlist: Netlist) {
    const program = new BitProgram();
    let rowCount = netlist.inputCount;
    this.rows = appendNetlist(program, netlist, (rows) => (rowCount += rows) - rows);
    this.machine = new BitMachine(rowCount, program);
  }

  /** From a row for each input to a row for each output. Clears `cared` where the outputs do not matter. */
  evaluate(inputs: Int32Array, cared: Int32Array): Int32Array {
    const { block } = this.machine;
    const [on, dontCare] = [this.rows.on * ROW_WORDS, this.rows.dontCare * ROW_WORDS];
    block.fill(0).set(inputs.subarray(0, this.netlist.inputCount * ROW_WORDS));
    this.machine.run();
    for (let at = 0; at < cared.length; at++) cared[at] &= ~block[dontCare + at];
    return block.slice(on, dontCare);
  }
}
