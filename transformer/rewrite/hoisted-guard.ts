// Checks the identity of a view from elsewhere once, where its variable is declared.
//
//   function f(h: Udp) { … h.len … }   ->   const h_data = h?.$layout === ID ? h.$data : undefined, h_at = …;
//                                           … h_data !== undefined ? h_data.getUint16(h_at + 4) : h.len …
import { ts, type TS } from "../compiler.js";
import { identityOf } from "../layout/identity.js";
import { mayRunEarly } from "./escape.js";
import { guardStruct, keepGuarded } from "./guards.js";
import { blockScope, prefixFor, statementsFor, withPreamble, type Rewriter } from "./rewriter.js";

const FEWEST_ACCESSES = 2;

/** Statements to follow the declaration. `isReached` says which references they will have run before. */
function hoistGuard(
  rewriter: Rewriter,
  declaration: TS.NamedDeclaration,
  isReached: (reference: TS.Identifier) => boolean,
): TS.Statement[] {
  const { facts, variables } = rewriter;
  const { name } = declaration;
  if (!name || !ts.isIdentifier(name)) return [];
  const accesses = variables.mentions(name).filter((each) => facts.structs.has(each));
  if (accesses.length < FEWEST_ACCESSES || !variables.isConstant(name)) return [];
  const references = variables.references(name).filter((each) => facts.structs.has(each) && isReached(each));
  if (references.length < FEWEST_ACCESSES) return [];

  const node = facts.structs.get(references[0])!;
  const scope = blockScope(rewriter, prefixFor(name));
  const object = scope.name("view");
  const [statements, place] = keepGuarded(guardStruct(node, object, scope), scope);
  // Narrowing may have given other references other layouts.
  const alike = references.filter((each) => identityOf(facts.structs.get(each)!) === identityOf(node));
  for (const reference of alike) rewriter.folded.set(reference, place);
  return statementsFor(
    rewriter,
    declaration,
    `const ${object} = ${rewriter.templates.hole(references[0])};\n${statements}`,
  );
}

export function guardsForVariable(rewriter: Rewriter, declaration: TS.VariableDeclaration): TS.Statement[] {
  return declaration.initializer
    ? hoistGuard(rewriter, declaration, (each) => !mayRunEarly(each, declaration))
    : [];
}

export function rewriteFunctionBody(
  rewriter: Rewriter,
  body: TS.ConciseBody,
  owner: TS.SignatureDeclaration,
): TS.Block | undefined {
  const guards = owner.parameters.flatMap((parameter) =>
    hoistGuard(rewriter, parameter, (each) => each.pos >= body.pos),
  );
  if (guards.length === 0) return undefined;
  const { factory } = rewriter;
  if (!ts.isBlock(body))
    return factory.createBlock([...guards, factory.createReturnStatement(rewriter.visit(body))], true);
  const visited = rewriter.visitChildren(body);
  return factory.updateBlock(visited, withPreamble(visited.statements, guards));
}
