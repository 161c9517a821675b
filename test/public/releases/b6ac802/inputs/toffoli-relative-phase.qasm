// A cheaper gate with a Toffoli gate's truth table, and other phases.
OPENQASM 2.0;
include "qelib1.inc";
qreg q[3];
ry(pi/4) q[2];
cx q[1], q[2];
ry(pi/4) q[2];
cx q[0], q[2];
ry(-pi/4) q[2];
cx q[1], q[2];
ry(-pi/4) q[2];
