// ghz.qasm on a line of five qubits, with one swap.
OPENQASM 2.0;
include "qelib1.inc";
qreg q[5];
creg c[3];
rz(pi/2) q[3];
sx q[3];
rz(pi/2) q[3];
cx q[3],q[4];
cx q[1],q[2];
cx q[2],q[1];
cx q[1],q[2];
cx q[3],q[2];
measure q[3] -> c[0];
measure q[4] -> c[1];
measure q[2] -> c[2];
