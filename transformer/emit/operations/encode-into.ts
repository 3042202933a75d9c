import type { Node } from "../../layout/model.js";
import { OPERATIONS } from "../../layout/operations.js";
import { endianRule, endsInNumber } from "../../layout/queries.js";
import { isOffset, openSource, requireBytes, type Arguments } from "../open.js";
import { declareFunction, suitsBytes } from "../outline.js";
import { runtime, type Backing, type Scope } from "../site.js";
import { lines, quote } from "../text.js";
import { isFlipRemembered } from "./flip.js";

function inFull(node: Node, backing: Backing, args: Arguments, scope: Scope): string {
  const { statements, site } = openSource(node, backing, args, scope);
  const checks: string[] = [];
  const prepared = scope.emit.prepare(node, "value", site, checks, "unrolled");
  const store = prepared.commit({ backing, data: site.data, at: site.at, known: "present" });
  const forget = isFlipRemembered(node) && `${runtime(site, "forgetFlip")}(${site.data}, ${site.at});`;
  return lines(
    statements,
    ...checks,
    requireBytes(site, prepared.size),
    store,
    forget,
    `return ${prepared.size};`,
  );
}

/**
 * Writes a small struct of numbers through a DataView, in so little code that engines inline it. Whatever goes
 * wrong is left to the full function, which then throws. The first store is the last field's, and tests the bounds.
 */
function quickly(node: Node, args: Arguments, scope: Scope): string {
  const { emit } = scope;
  const parameters = OPERATIONS.encodeInto;
  const full = declareFunction(emit, "encodeInFull", node, "view", parameters, (inner) =>
    inFull(node, "view", args, inner),
  );
  const target = { backing: "view", data: "source", at: "at", known: "present" } as const;
  const site = {
    ...target,
    scope,
    end: "0",
    little: "false",
    path: quote(node.name),
    onMisfit: "break quick",
  };
  const checks: string[] = [];
  const store = emit.prepare(node, "value", site, checks).commit(target);
  return lines(
    "const at = offset ?? 0;",
    `quick: if (source instanceof DataView && endian === undefined && ${isOffset("at")}) {`,
    ...checks,
    `try {\n${store}\nreturn ${node.size};\n} catch {}\n}`,
    `return ${full}(${parameters.join(", ")});`,
  );
}

export function encodeInto(node: Node, backing: Backing, args: Arguments, scope: Scope): string {
  const isQuick =
    backing === "view" && suitsBytes(node) && endianRule(node) === "fixed" && endsInNumber(node);
  return isQuick ? quickly(node, args, scope) : inFull(node, backing, args, scope);
}
