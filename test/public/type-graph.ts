// The exported types of a package as plain data, which does not depend on where or how they are declared.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';

/** The alternatives of a union. */
export type Type = Alternative[];
/** A primitive, a literal, `#Name` for an entry of `shapes`, a type of the language, or an unnamed shape. */
export type Alternative = string | { builtIn: string; of: Type[] } | Shape;

export interface Signature {
  takes: Type[];
  required: number;
  gives: Type;
}

export interface Shape {
  /** An optional member has `undefined` among its alternatives. */
  members: Record<string, Type>;
  calls?: Signature[];
  constructs?: Signature[];
  /** Of a class, so that users cannot write one as a literal. */
  instance?: true;
}

export interface TypeGraph {
  /** By entry point, then by `value NAME` or `type NAME`. */
  entries: Record<string, Record<string, Type>>;
  shapes: Record<string, Shape>;
}

/** For each entry point of the package in `root`: its source and its bundle. */
export function entryPoints(root: string) {
  const { exports } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
  const targets = { ...exports, '.': exports['.'].node, '. (browser)': exports['.'] };
  return Object.entries<{ types?: string; default: string }>(targets).flatMap(([path, target]) => {
    const source = target.types?.replace('dist/types', 'src').replace(/\.d\.ts$/, '.ts');
    if (!source) return [];
    return {
      name: path.replace('.', 'revdd'),
      source: join(root, source),
      bundle: join(root, target.default),
    };
  });
}

/** The package in `root` under strict checking, with `users` that import it by its name. */
export function compile(root: string, users: string[] = []) {
  const entries = entryPoints(root);
  return ts.createProgram([...entries.map(({ source }) => source), ...users], {
    strict: true,
    target: ts.ScriptTarget.ES2023,
    module: ts.ModuleKind.NodeNext,
    types: [],
    paths: Object.fromEntries(entries.map(({ name, source }) => [name, [source]])),
  });
}

export function typeGraph(program: ts.Program, entries: { name: string; source: string }[]): TypeGraph {
  const checker = program.getTypeChecker();
  const shapes: TypeGraph['shapes'] = {};
  const names = new Map<ts.Type, string>();
  const isBuiltIn = (node?: ts.Node) => !!node && program.isSourceFileDefaultLibrary(node.getSourceFile());

  function isPublic(node?: ts.Declaration) {
    if (!node) return true;
    if (ts.getCombinedModifierFlags(node) & ts.ModifierFlags.NonPublicAccessibilityModifier) return false;
    const name = ts.getNameOfDeclaration(node);
    if (name && ts.isPrivateIdentifier(name)) return false;
    return !ts.getJSDocTags(node).some(({ tagName }) => tagName.text === 'internal');
  }

  function signatures(all: readonly ts.Signature[]) {
    const found = all
      .filter(({ declaration }) => isPublic(declaration))
      .map((signature): Signature => {
        const optional = signature.parameters.map(({ valueDeclaration: node }) => {
          return (
            !!node && ts.isParameter(node) && (checker.isOptionalParameter(node) || !!node.dotDotDotToken)
          );
        });
        return {
          takes: signature.parameters.map((parameter, i) => [
            ...new Set([
              ...typeOf(checker.getTypeOfSymbol(parameter)),
              ...(optional[i] ? ['undefined'] : []),
            ]),
          ]),
          required: optional.lastIndexOf(false) + 1,
          gives: typeOf(signature.getReturnType()),
        };
      });
    return found.length > 0 ? found : undefined;
  }

  function shapeOf(type: ts.Type): Shape {
    const members: Shape['members'] = {};
    for (const member of type.getProperties()) {
      const node = member.declarations?.[0];
      if (member.name === 'prototype' || isBuiltIn(node) || !isPublic(node)) continue;
      members[member.name.replace(/^__@(\w+)@\d+$/, '[Symbol.$1]')] = typeOf(checker.getTypeOfSymbol(member));
    }
    for (const index of checker.getIndexInfosOfType(type)) {
      members[`[${checker.typeToString(index.keyType)}]`] = typeOf(index.type);
    }
    return {
      members,
      calls: signatures(type.getCallSignatures()),
      constructs: signatures(type.getConstructSignatures()),
      instance: type.isClass() || undefined,
    };
  }

  function alternativeOf(type: ts.Type): Alternative {
    if (type.isTypeParameter()) return '<T>';
    if (!(type.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection))) return checker.typeToString(type);
    const symbol = type.getSymbol();
    const isNamed = !!symbol && !!(symbol.flags & (ts.SymbolFlags.Interface | ts.SymbolFlags.Class));
    const reference = type as ts.TypeReference;
    const of = () => (reference.target ? checker.getTypeArguments(reference).map(typeOf) : []);
    if (checker.isTupleType(type)) {
      return { builtIn: (reference.target as ts.TupleType).readonly ? 'ReadonlyTuple' : 'Tuple', of: of() };
    }
    if (isNamed && isBuiltIn(symbol.declarations?.[0])) return { builtIn: symbol.name, of: of() };
    if (!isNamed && !type.aliasSymbol) return shapeOf(type);
    if (!names.has(type)) {
      let name = `#${checker.typeToString(type)}`;
      while (name in shapes) name += "'";
      names.set(type, name);
      shapes[name] = { members: {} };
      shapes[name] = shapeOf(type);
    }
    return names.get(type)!;
  }

  function typeOf(type: ts.Type): Type {
    return (type.isUnion() ? type.types : [type]).map(alternativeOf);
  }

  function exportsOf(source: string) {
    const found: Record<string, Type> = {};
    const module = checker.getSymbolAtLocation(program.getSourceFile(source)!)!;
    for (const exported of checker.getExportsOfModule(module)) {
      const symbol = exported.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(exported) : exported;
      const typeOnly = exported.declarations?.some(ts.isTypeOnlyExportDeclaration);
      if (symbol.flags & ts.SymbolFlags.Value && !typeOnly) {
        found[`value ${exported.name}`] = typeOf(checker.getTypeOfSymbol(symbol));
      }
      if (symbol.flags & ts.SymbolFlags.Type) {
        found[`type ${exported.name}`] = typeOf(checker.getDeclaredTypeOfSymbol(symbol));
      }
    }
    return found;
  }

  return {
    entries: Object.fromEntries(entries.map(({ name, source }) => [name, exportsOf(source)])),
    shapes,
  };
}
