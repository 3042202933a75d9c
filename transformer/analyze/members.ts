// Lists an interface's fields in order, those of its base first, and refuses members that cannot be stored.
import { ts, type TS } from "../compiler.js";
import { fault, type Fault } from "../diagnostics.js";
import { constantName } from "../syntax.js";
import type { Context } from "./context.js";
import type { Problem } from "./problem.js";
import { basesOf, interfaceDeclarations, ownName } from "./symbols.js";
import type { Bindings, SpelledType } from "./written-type.js";

export interface DeclaredField {
  readonly name: string;
  readonly declaration: TS.PropertySignature;
  readonly bindings: Bindings;
}

// What views, their inlined accesses and the runtime's tests for views look at.
const RESERVED = new Set([
  ...["__proto__", "toJSON", "~field", "~ordered", "~pad", "~struct"],
  ...[
    "$data",
    "$end",
    "$fields",
    "$item",
    "$items",
    "$layout",
    "$little",
    "$native",
    "$offset",
    "$plain",
    "$type",
  ],
]);

function faultOf(
  member: TS.TypeElement,
  owner: string,
  earlier: readonly DeclaredField[],
): Fault | undefined {
  const name = member.name && constantName(member.name);
  if (name === undefined) {
    return fault(
      "unsupported-member",
      owner,
      member.name ? "given a computed key" : "given an index or call signature",
    );
  }
  const path = `${owner}.${name}`;
  if (!ts.isPropertySignature(member)) {
    return fault("unsupported-member", path, ts.isMethodSignature(member) ? "a method" : "an accessor");
  }
  if (/^(0|[1-9]\d*)$/.test(name)) return fault("integer-name", path);
  if (RESERVED.has(name)) return fault("reserved-name", path, name);
  return earlier.some((field) => field.name === name) ? fault("redeclared-field", path) : undefined;
}

export function declaredFields(written: SpelledType, context: Context, problems: Problem[]): DeclaredField[] {
  const symbol = written.type.getSymbol();
  if (ownName(context.checker, symbol) === "NoCopy") return [];
  const declarations = interfaceDeclarations(written.type);
  if (!symbol || declarations.length === 0) {
    const type = context.checker.typeToString(written.type);
    problems.push({
      ...fault("unsupported-type", context.path, type, "an interface that extends NoCopy"),
      at: context.at,
    });
    return [];
  }
  const elsewhere = declarations.find((each) => each.getSourceFile() !== declarations[0].getSourceFile());
  if (elsewhere) problems.push({ ...fault("merged-interface", symbol.name), at: elsewhere.name });

  const bindings = context.reader.bindingsOf(written);
  const bases = basesOf(declarations).map((node) =>
    context.reader.spellOut(context.reader.of(node, bindings)),
  );
  const second = bases.findIndex((base) => base.type !== bases[0].type);
  if (second > 0)
    problems.push({ ...fault("multiple-bases", symbol.name), at: basesOf(declarations)[second] });

  const baseContext = { ...context, at: declarations[0].name, path: symbol.name };
  const fields = bases.length === 0 || second > 0 ? [] : declaredFields(bases[0], baseContext, problems);
  for (const member of declarations.flatMap(({ members }) => [...members])) {
    const problem = faultOf(member, symbol.name, fields);
    if (problem) problems.push({ ...problem, at: member.name ?? member });
    else
      fields.push({
        name: constantName(member.name!)!,
        declaration: member as TS.PropertySignature,
        bindings,
      });
  }
  return fields;
}
