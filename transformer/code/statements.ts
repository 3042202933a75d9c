// Builders of statements. Code that can never run, or that does nothing, is left out.
import { choose, not, UNDEFINED } from "./expressions.js";
import { mayRead } from "./tree.js";
import type {
  Binding,
  Block,
  Code,
  Compound,
  Declaration,
  Expr,
  FunctionDeclaration,
  Member,
  Name,
  Routine,
  Statement,
} from "./tree.js";

const IS_STATEMENT: Record<Statement["kind"], true> = {
  declare: true,
  function: true,
  evaluate: true,
  return: true,
  throw: true,
  if: true,
  for: true,
  try: true,
  labelled: true,
  break: true,
  script: true,
};

function leaves(statement: Statement | undefined): boolean {
  return statement?.kind === "return" || statement?.kind === "throw";
}

/** Neighbouring declarations become one. */
function append(statements: Statement[], code: Code): void {
  if (typeof code !== "object") return;
  if (!("kind" in code)) return code.forEach((part) => append(statements, part));
  const last = statements.at(-1);
  if (leaves(last) || code.kind === "name") return;
  if (code.kind === "choice" && code.yes === 0) return append(statements, unless(code.test, code.no));
  if (code.kind === "declare" && last?.kind === "declare" && code.keyword === last.keyword)
    statements[statements.length - 1] = { ...last, bindings: [...last.bindings, ...code.bindings] };
  else
    statements.push(
      code.kind in IS_STATEMENT ? (code as Statement) : { kind: "evaluate", value: code as Expr },
    );
}

export function block(...code: readonly Code[]): Block {
  const statements: Statement[] = [];
  append(statements, code);
  return statements;
}

export function declare(
  keyword: Declaration["keyword"],
  bindings: readonly Binding[],
): Declaration | undefined {
  return bindings.length > 0 ? { kind: "declare", keyword, bindings } : undefined;
}

export function constant(name: Name, value: Expr): Declaration {
  return { kind: "declare", keyword: "const", bindings: [[name, value]] };
}

export function returns(value?: Expr): Statement {
  return { kind: "return", value };
}

export function throws(value: Expr): Statement {
  return { kind: "throw", value };
}

/** `if (test) yes; else no;` */
export function when(test: Expr, yes: Code, no?: Code): Block {
  if (typeof test !== "object") return block(test ? yes : no);
  const [ifTrue, ifFalse] = [block(yes), block(no)];
  const [yesFirst, noFirst] = [ifTrue.at(0), ifFalse.at(0)];
  if (yesFirst?.kind === "return" && noFirst?.kind === "return")
    return [returns(choose(test, yesFirst.value ?? UNDEFINED, noFirst.value ?? UNDEFINED))];
  if (ifTrue.length > 0) return [{ kind: "if", test, yes: ifTrue, no: ifFalse }];
  return ifFalse.length > 0 ? unless(test, ifFalse) : [];
}

export function unless(test: Expr, code: Code): Block {
  return when(not(test), code);
}

/** `for (let …; test; step) { body }` */
export function loop(variables: readonly Binding[], test: Expr, step: Expr, body: Code): Statement {
  return { kind: "for", start: declare("let", variables), test, step, body: block(body) };
}

/** `try { body } catch (error) { handler }` */
export function attempt(body: Code, handler: Code, error?: Name): Statement {
  return { kind: "try", body: block(body), error, handler: block(handler) };
}

export function labelled(label: Name, body: Code): Statement {
  return { kind: "labelled", label, body: block(body) };
}

export function breakOutOf(label: Name): Statement {
  return { kind: "break", label };
}

/** The last parameters are left out if nothing reads them. */
function routine(given: readonly Name[], code: Code): Routine {
  const [parameters, body] = [[...given], block(code)];
  while (parameters.length > 0 && !mayRead(body, parameters.at(-1)!)) parameters.pop();
  return { parameters, body };
}

export function func(name: Name, parameters: readonly Name[], body: Code): FunctionDeclaration {
  return { kind: "function", name, ...routine(parameters, body) };
}

export function arrow(parameters: readonly Name[], body: Code): Compound {
  return { kind: "arrow", parameters, body: block(body) };
}

export function method(key: string, parameters: readonly Name[], body: Code): Member {
  return { kind: "method", key, ...routine(parameters, body) };
}

/** As `js`, for statements. */
export function script(pieces: TemplateStringsArray, ...parts: readonly Expr[]): Statement {
  return { kind: "script", pieces, parts };
}
