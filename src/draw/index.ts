export { drawCircuit, type DrawCircuitOptions } from './circuit/draw-circuit.js';
export { drawBdd, type DrawBddOptions } from './diagram/bdd-graph.js';
export { drawDiagram, type DiagramKind, type DrawDiagramOptions } from './diagram/draw-diagram.js';
export type { DiagramFormat, DiagramOptions } from './diagram/graph.js';
export { drawPidd, type DrawPiddOptions } from './diagram/pidd-graph.js';
export { drawQmdd, type DrawQmddOptions } from './diagram/qmdd-graph.js';
export { formatJson, type CommandResults } from './json/format-json.js';
