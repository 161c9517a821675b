// Runs a program of programs.ts, given as JSON, on the built public package, and prints one line of JSON.
import { readFileSync } from 'node:fs';
import { BddManager } from '../../dist/bdd.js';

const { variables, instructions, outputs } = JSON.parse(readFileSync(process.argv[2], 'utf8'));
const registers = [];

const start = process.cpuUsage();
const manager = new BddManager(variables);
for (const [op, target, left, right] of instructions) {
  let result;
  if (op === 'const') result = manager.constant(left === 1);
  else if (op === 'var') result = manager.variable(left);
  else result = registers[left][op](registers[right]);
  registers[target]?.release();
  registers[target] = result;
}
const { user, system } = process.cpuUsage(start);

console.log(
  JSON.stringify({
    seconds: (user + system) / 1e6,
    residentBytes: process.resourceUsage().maxRSS * 1024,
    statistics: manager.statistics,
    counts: outputs.map((output) => String(registers[output].count())),
  }),
);
