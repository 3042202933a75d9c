// A copy of a function is passed every part of a view, as its calls are written before it is. This takes out the parts
// that it turns out not to read.
import { ts, type TS } from "../compiler.js";
import { forEachPart, visitOperands } from "../syntax.js";

/** By the name of each copy, for each of its parameters: its name, if it is a part of a view. No two are alike. */
export type Signatures = ReadonlyMap<string, readonly (string | undefined)[]>;

function partsOf(signatures: Signatures, node: TS.Node): readonly (string | undefined)[] | undefined {
  const name = ts.isCallExpression(node)
    ? node.expression
    : ts.isFunctionDeclaration(node)
      ? node.name
      : undefined;
  return name && ts.isIdentifier(name) ? signatures.get(name.text) : undefined;
}

/** The names that the code reads, other than to pass them for parts that are not read in turn. */
function namesRead(signatures: Signatures, statements: readonly TS.Node[]): Set<string> {
  const read = new Set<string>();
  const waiting: [part: string, argument: TS.Node][] = [];
  const visit = (node: TS.Node): void => {
    const parts = partsOf(signatures, node);
    if (ts.isIdentifier(node)) read.add(node.text);
    else if (!parts) forEachPart(node, visit);
    else if (ts.isFunctionDeclaration(node)) visit(node.body!);
    else
      (node as TS.CallExpression).arguments.forEach((each, i) =>
        parts[i] ? waiting.push([parts[i], each]) : visit(each),
      );
  };
  statements.forEach(visit);
  for (let found; (found = waiting.findIndex(([part]) => read.has(part))) >= 0;)
    visit(waiting.splice(found, 1)[0][1]);
  return read;
}

export function withoutUnusedParameters(
  context: TS.TransformationContext,
  signatures: Signatures,
  statements: readonly TS.Statement[],
): TS.Statement[] {
  const { factory } = context;
  const read = namesRead(signatures, statements);
  const verdicts = new Map<TS.Node, boolean>();
  const holdsCopy = (node: TS.Node): boolean => {
    if (!verdicts.has(node))
      verdicts.set(node, !!(partsOf(signatures, node) ?? forEachPart(node, holdsCopy)));
    return verdicts.get(node)!;
  };
  const visit = (given: TS.Node): TS.Node => {
    if (!holdsCopy(given)) return given;
    if (ts.isBinaryExpression(given))
      return visitOperands(factory, given, (each) => visit(each) as TS.Expression);
    const node = ts.visitEachChild(given, visit, context);
    const parts = partsOf(signatures, node);
    if (!parts) return node;
    const isKept = (_: TS.Node, i: number): boolean => parts[i] === undefined || read.has(parts[i]);
    if (ts.isCallExpression(node))
      return factory.updateCallExpression(node, node.expression, undefined, node.arguments.filter(isKept));
    const { name, parameters, body } = node as TS.FunctionDeclaration;
    return factory.updateFunctionDeclaration(
      node as TS.FunctionDeclaration,
      undefined,
      undefined,
      name,
      undefined,
      parameters.filter(isKept),
      undefined,
      body,
    );
  };
  return statements.map(visit) as TS.Statement[];
}
