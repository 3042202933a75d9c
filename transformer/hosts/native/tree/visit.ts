// The classic API's `visitEachChild` and transformation context, over parsed, spliced and made nodes.
import { ts, type TS } from "../../../compiler.js";
import { withPreamble } from "../../../rewrite/rewriter.js";
import { asMade, isList, spliced, type Child } from "./nodes.js";

type Visitor = (node: TS.Node) => Child;

export function createContext(options: TS.CompilerOptions): TS.TransformationContext {
  const { factory } = ts;
  /** For each function that is being visited, the variables that it has to declare. */
  const scopes: TS.Identifier[][] = [];
  const context: Partial<TS.TransformationContext> = {
    factory,
    getCompilerOptions: () => options,
    startLexicalEnvironment: () => void scopes.push([]),
    hoistVariableDeclaration: (name) => void scopes.at(-1)!.push(name),
    endLexicalEnvironment() {
      const declarations = scopes.pop()!.map((name) => factory.createVariableDeclaration(name));
      const list = factory.createVariableDeclarationList(declarations, ts.NodeFlags.None);
      return declarations.length > 0 ? [factory.createVariableStatement(undefined, list)] : undefined;
    },
  };
  return context as TS.TransformationContext;
}

/** Visits a file or a function's body, and declares there the variables that this hoists. */
function visitScope(visit: () => TS.Node, context: TS.TransformationContext): TS.Node {
  const { factory } = context;
  context.startLexicalEnvironment();
  const visited = visit();
  const hoisted = context.endLexicalEnvironment();
  if (!hoisted) return visited;
  if (!ts.isBlock(visited) && !ts.isSourceFile(visited))
    return factory.createBlock([...hoisted, factory.createReturnStatement(visited as TS.Expression)], true);
  return factory.updateBlock(visited as TS.Block, withPreamble(visited.statements, hoisted));
}

function visitChildren(node: TS.Node, visitor: Visitor, context: TS.TransformationContext): TS.Node {
  const hasScope = ts.isFunctionLike(node) || ts.isClassStaticBlockDeclaration(node);
  const body = hasScope ? (node as TS.FunctionLikeDeclaration).body : undefined;
  const visit = (child: Child): Child => {
    if (isList(child)) {
      const visited = child.flatMap(visitor);
      return visited.length === child.length && visited.every((each, i) => each === child[i])
        ? child
        : visited;
    }
    const visited = child === body ? visitScope(() => visitor(child) as TS.Node, context) : visitor(child);
    return isList(visited) ? context.factory.createBlock(visited as TS.Statement[], true) : visited;
  };

  const made = asMade(node);
  if (made) {
    const children = Object.entries(made.fields).filter(([, value]) => typeof value === "object");
    const visited = children.map(([name, child]) => [name, visit(child as Child)] as const);
    return visited.every(([, child], i) => child === children[i][1])
      ? node
      : made.with(Object.fromEntries(visited));
  }
  const replacements: [Child, Child][] = [];
  const replace = (child: Child): void => {
    const visited = visit(child);
    if (visited !== child) replacements.push([child, visited]);
  };
  ts.forEachChild(node, replace, replace);
  return replacements.length > 0 ? spliced(node, replacements) : node;
}

export function visitEachChild(node: TS.Node, visitor: Visitor, context: TS.TransformationContext): TS.Node {
  return ts.isSourceFile(node)
    ? visitScope(() => visitChildren(node, visitor, context), context)
    : visitChildren(node, visitor, context);
}
