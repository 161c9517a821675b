import type { InputFormat } from '../../src/formats/format-table.js';

/** A file of each format that uses most of its features. Keywords are in lower case. */
export const SAMPLES: [InputFormat, string][] = [
  [
    'real',
    `# café
.version 2.0
.numvars 3
.variables a b c
.inputs a "b in" 0
.outputs g g f
.constants --0
.garbage 11-
.inputbus n a b
.state s a 1
.define twice x y
.cost 2
t2 x y
t2 y x
.enddefine
.module half
.variables x y
.begin
v x y
twice x y
.end
.begin
t3 a -b c
half a b c
q2:-8 a b
p a b c
.end
`,
  ],
  ['tfc', "# café\n.v a,b,c\n.i a,b\n.o b,c\n.ol one,two\n.c 1\nbegin\nt3 a,b',c\nf2 a,b\nend\n"],
  ['qc', '# café\n.v a b c\n.i a b\nbegin w(x y)\nH x\ntof x y\nend\nbegin\nw^2 a c\nZ a b c\nT* a\nend\n'],
  [
    'qasm',
    `// café
// i 1 0 2
// o 2 1
OPENQASM 3.0;
include "stdgates.inc";
const int n = 3;
qubit[n] q;
bit[3] c;
gate g(w) a, b { rz(-w/2 + sin(0.5)) a; ctrl @ gphase(w) b; }
let r = q[0:1] ++ q[{2}];
for int i in [0:1] { negctrl @ pow(2) @ sx r[i], q[i+1]; }
inv @ g(pi**2) q[0], q[2]; /* done */
barrier q;
c = measure q;
`,
  ],
  ['pla', '# café\n.i 3\n.o 2\n.ilb a b c\n.ob f g\n.type fdr\n.p 3\n1-0 1~\n0-1|0-\n011\n01\n.e\n'],
  ['spec', '# café\n.numvars 2\n.variables a b\n.constants 0-\n.garbage -1\n.begin\n0-\n1-\n--\n--\n.end\n'],
];
