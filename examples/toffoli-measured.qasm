// A Toffoli gate through an ancilla, which is erased by measurement. The correction acts on the wrong qubit.
OPENQASM 3.0;
include "stdgates.inc";
qubit[4] q;
bit m;
ccx q[0], q[1], q[3];
cx q[3], q[2];
h q[3];
m = measure q[3];
if (m) cz q[0], q[2];
reset q[3];
