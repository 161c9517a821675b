// b = (a + b) % 3, for a and b below 3. w is an ancilla.
OPENQASM 3.0;
include "stdgates.inc";
qubit[2] a;
qubit[2] b;
qubit w;

// Adds 1 to a number below 3, where c is 1.
gate step c, low, high {
  negctrl @ cx high, c, low;
  negctrl @ cx low, c, high;
}

step a[0], b[0], b[1];
cx a[1], w;
step w, b[0], b[1];
step w, b[0], b[1];
cx a[1], w;
