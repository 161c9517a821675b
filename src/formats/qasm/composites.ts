/**
 * The gates that exporters use without a definition, and that take several steps. Each is exact, phase included.
 * `ms` may lack its last angle.
 */
export const COMPOSITES: ReadonlyMap<string, string> = new Map([
  // Qiskit's qelib1.inc
  ['rzz', '(w) a, b { cx a, b; rz(w) b; cx a, b; }'],
  ['rxx', '(w) a, b { cx a, b; rx(w) a; cx a, b; }'],
  ['rccx', 'a, b, c { h c; t c; cx b, c; tdg c; cx a, c; t c; cx b, c; tdg c; h c; }'],
  [
    'rc3x',
    `a, b, c, d { h d; t d; cx c, d; tdg d; h d; cx a, d; t d; cx b, d; tdg d; cx a, d; t d; cx b, d; tdg d;
      h d; t d; cx c, d; tdg d; h d; }`,
  ],
  // Qiskit's other gates, which MQT Core takes as known
  ['rcccx', 'a, b, c, d { rc3x a, b, c, d; }'],
  ['r', '(w, f) a { u(w, f - pi/2, pi/2 - f) a; }'],
  ['ryy', '(w) a, b { cy a, b; ry(w) a; cy a, b; }'],
  ['rzx', '(w) a, b { cz a, b; rx(w) b; cz a, b; }'],
  ['dcx', 'a, b { cx a, b; cx b, a; }'],
  ['ecr', 'a, b { s a; sx b; cx a, b; x a; gphase(-pi/4); }'],
  ['iswap', 'a, b { swap a, b; s a; s b; cz a, b; }'],
  ['iswapdg', 'a, b { inv @ iswap a, b; }'],
  ['xx_plus_yy', '(w, f) a, b { rz(f) a; xy(-w) a, b; rz(-f) a; }'],
  ['xx_minus_yy', '(w, f) a, b { rz(-f) b; rxx(w/2) a, b; ryy(-w/2) a, b; rz(f) b; }'],
  // Braket
  ['xx', '(w) a, b { rxx(w) a, b; }'],
  ['yy', '(w) a, b { ryy(w) a, b; }'],
  ['zz', '(w) a, b { rzz(w) a, b; }'],
  ['xy', '(w) a, b { cx a, b; crx(-w) b, a; cx a, b; }'],
  ['pswap', '(w) a, b { swap a, b; cx a, b; p(w) b; cx a, b; }'],
  ['cphaseshift00', '(w) a, b { negctrl(2) @ gphase(w) a, b; }'],
  ['cphaseshift01', '(w) a, b { negctrl @ p(w) a, b; }'],
  ['cphaseshift10', '(w) a, b { negctrl @ p(w) b, a; }'],
  ['prx', '(w, f) a { r(w, f) a; }'],
  ['gpi', '(f) a { x a; rz(2 * f) a; }'],
  ['gpi2', '(f) a { r(pi/2, f) a; }'],
  ['ms', '(f, g, w) a, b { rz(-f) a; rz(-g) b; rxx(w) a, b; rz(f) a; rz(g) b; }'],
  // pytket's hqslib1.inc
  ['u1q', '(w, f) a { r(w, f) a; }'],
  ['ZZ', 'a, b { rzz(pi/2) a, b; }'],
  ['rxxyyzz', '(u, v, w) a, b { rxx(u) a, b; ryy(v) a, b; rzz(w) a, b; }'],
]);
