// A program written against a release must keep working. Lines may be added to these
// snapshots (`npm test -- -u`); a line that changes or goes is a break.
import { join } from 'node:path';
import ts from 'typescript';
import { expect, it } from 'vitest';
import { ROOT } from '../support/cli.js';

const ENTRIES = { revdd: 'node', bdd: 'bdd', qmdd: 'qmdd', pidd: 'pidd' };
const pathOf = (folder: string) => join(ROOT, 'src', folder, 'index.ts');
const FORMAT =
  ts.TypeFormatFlags.NoTruncation |
  ts.TypeFormatFlags.UseAliasDefinedOutsideCurrentScope |
  ts.TypeFormatFlags.UseSingleQuotesForStringLiteralType;

const program = ts.createProgram(Object.values(ENTRIES).map(pathOf), {
  strict: true,
  target: ts.ScriptTarget.ES2023,
  module: ts.ModuleKind.NodeNext,
  types: [],
});
const checker = program.getTypeChecker();
const text = (type: ts.Type, flags = 0) => checker.typeToString(type, undefined, FORMAT | flags);

function isPublic(node: ts.Declaration | undefined) {
  if (!node || program.isSourceFileDefaultLibrary(node.getSourceFile())) return false;
  if (ts.getCombinedModifierFlags(node) & ts.ModifierFlags.NonPublicAccessibilityModifier) return false;
  const name = ts.getNameOfDeclaration(node);
  if (name && ts.isPrivateIdentifier(name)) return false;
  return !ts.getJSDocTags(node).some(({ tagName }) => tagName.text === 'internal');
}

function members(name: string, type: ts.Type) {
  return type
    .getProperties()
    .filter((member) => isPublic(member.declarations?.[0]))
    .map((member) => {
      const own = member.name.replace(/^__@(\w+)@\d+$/, '[Symbol.$1]');
      const optional = member.flags & ts.SymbolFlags.Optional ? '?' : '';
      return `${name}.${own}${optional}: ${text(checker.getTypeOfSymbol(member))}`;
    });
}

function describeExport(exported: ts.Symbol) {
  const { name } = exported;
  const symbol = exported.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(exported) : exported;
  if (!(symbol.flags & ts.SymbolFlags.Type)) return [`${name}: ${text(checker.getTypeOfSymbol(symbol))}`];
  const type = checker.getDeclaredTypeOfSymbol(symbol);
  if (symbol.flags & ts.SymbolFlags.TypeAlias) {
    if (type.isUnion()) return type.types.map((option) => `${name} can be ${text(option)}`);
    return [`${name} = ${text(type, ts.TypeFormatFlags.InTypeAlias)}`];
  }
  const constructors =
    symbol.flags & ts.SymbolFlags.Class ? checker.getTypeOfSymbol(symbol).getConstructSignatures() : [];
  return [
    ...constructors
      .filter(({ declaration }) => isPublic(declaration))
      .map((signature) => `${name} = new ${checker.signatureToString(signature, undefined, FORMAT)}`),
    ...members(name, type),
  ];
}

it.each(Object.entries(ENTRIES))('the exports of %s are the recorded ones', async (entry, folder) => {
  const module = checker.getSymbolAtLocation(program.getSourceFile(pathOf(folder))!)!;
  const lines = checker.getExportsOfModule(module).flatMap(describeExport).sort();
  await expect(`${lines.join('\n')}\n`).toMatchFileSnapshot(`snapshots/${entry}.txt`);
});
