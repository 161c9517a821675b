// Lint rules for the imports within src/. They hold for static, dynamic and type-only imports alike.
import { existsSync, readFileSync, statSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';

const JOBS = ['debug', 'prune', 'faults', 'synth', 'convert'];

/** A folder imports only from the rows below its own. `index` is the library's entry. */
const LAYERS = [
  ['cli', 'playground'],
  ['node'],
  ['index'],
  ['draw'],
  JOBS,
  ['check'],
  ['audit'],
  ['problem'],
  ['encode'],
  ['simulate', 'solvers', 'formats'],
  ['circuit'],
  ['bdd', 'qmdd', 'pidd', 'anf'],
  ['dd'],
  ['numbers'],
  ['base'],
];
const MAY_USE_NODE = ['cli', 'node'];
/** All that audit/ may import, so that it shares no mistake with the engines. */
const FOR_AUDIT = /^(problem|circuit|base|numbers(?!\/(gate-matrices|matrix)$))\//;

/** The files that other folders may import; `*` is any name. A folder that is not here is open. */
const ENTRY_POINTS = {
  draw: [
    'index',
    'circuit/draw-circuit',
    'diagram/draw-diagram',
    'report/*-report',
    'report/page-style',
    'json/format-json',
    'latex',
    'interactive/*',
  ],
  debug: ['index', 'debug', 'options', 'result'],
  prune: ['index', 'prune', 'types', 'matching-text', 'saving'],
  synth: ['index', 'synthesize', 'embed', 'methods'],
  convert: ['index', 'convert', 'truth-table'],
  check: [
    'index',
    'check',
    'certificates',
    'decide',
    'explain',
    'refute',
    'options',
    'emit',
    'threads',
    'register-text',
    'outcome-text',
    'evidence-text',
    'parameters',
  ],
  audit: ['certificate/*', 'replay', 'branch', 'finding'],
  formats: ['*', 'patch/patch', 'patch/dialect'],
};
const NOT_FOR_JOBS = ['check/index', 'check/emit', 'check/threads'];

// A module is its path within src/, without the extension.
const folderOf = (module) => module.split('/')[0];
const rowOf = (module) => LAYERS.findIndex((row) => row.includes(folderOf(module)));
const posix = (path) => path.replaceAll(sep, '/').replace(/\.[jt]s$/, '');
const resolve = (module, source) => (source.startsWith('.') ? posix(join(dirname(module), source)) : source);

/** A rule from a function that says what is wrong with one import, if anything. */
function rule(objection) {
  return {
    create(context) {
      const root = join(context.cwd, 'src');
      const from = posix(relative(root, context.filename));
      const visit = ({ source }) => {
        if (typeof source?.value !== 'string' || !/^(\.|node:)/.test(source.value)) return;
        const message = objection(from, resolve(from, source.value), root);
        if (message) context.report({ node: source, message });
      };
      return {
        'ImportDeclaration, ImportExpression, ExportAllDeclaration, ExportNamedDeclaration, TSImportType':
          visit,
      };
    },
  };
}

function layers(from, to) {
  const folder = folderOf(from);
  if (to.startsWith('node:'))
    return (
      !MAY_USE_NODE.includes(folder) && 'Only cli/ and node/ use Node, so the library runs in a browser.'
    );
  if (folderOf(to) === folder) return false;
  const unknown = [from, to].find((module) => rowOf(module) < 0);
  if (unknown) return `${unknown} is in no layer.`;
  if (rowOf(to) <= rowOf(from)) return `${folder}/ imports only from the layers below it.`;
  if (folder === 'playground' && folderOf(to) === 'node') return 'playground/ runs in a browser.';
  return folder === 'audit' && !FOR_AUDIT.test(to) && `audit/ must not share ${to} with the engines.`;
}

function entryPoints(from, to) {
  const folder = folderOf(to);
  const entries = ENTRY_POINTS[folder];
  if (!entries || folder === folderOf(from)) return false;
  if (JOBS.includes(folderOf(from)) && NOT_FOR_JOBS.includes(to)) return `${to} is not for the jobs.`;
  const isEntry = new RegExp(`^${folder}/(${entries.join('|').replaceAll('*', '[^/]+')})$`).test(to);
  return !isEntry && `${folder}/ is entered only through ${entries.join(', ')}.`;
}

const scanned = new Map();

/** What a file imports from its own folder. The layers rule out every circle that leaves a folder. */
function importsOf(module, root) {
  const file = join(root, `${module}.ts`);
  const time = existsSync(file) && statSync(file).mtimeMs;
  if (!time) return [];
  if (scanned.get(file)?.time !== time) {
    const sources = readFileSync(file, 'utf8').matchAll(/(?:\bfrom |\bimport[ (]\s*)'(\.[^']*)'/g);
    const imports = [...sources].map(([, source]) => resolve(module, source));
    scanned.set(file, { time, imports: imports.filter((to) => folderOf(to) === folderOf(module)) });
  }
  return scanned.get(file).imports;
}

function noCycles(from, to, root) {
  if (folderOf(to) !== folderOf(from)) return false;
  const paths = new Map([[to, `${from} → ${to}`]]);
  for (const [module, path] of paths) {
    if (module === from) return `These import each other in a circle: ${path}.`;
    for (const next of importsOf(module, root)) if (!paths.has(next)) paths.set(next, `${path} → ${next}`);
  }
  return false;
}

export default {
  rules: { layers: rule(layers), 'entry-points': rule(entryPoints), 'no-cycles': rule(noCycles) },
};
