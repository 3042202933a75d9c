// File-local functions for rewritten sites. They need no runtime, which the file may be unable to import.
import { call, names } from "../code/expressions.js";
import { func, script } from "../code/statements.js";
import type { Code, Expr, Name } from "../code/tree.js";
import type { Module } from "../emit/module.js";

/** Declares a function once for each `hint`. `body` is given the function's own name. */
export function helper(
  module: Module,
  hint: string,
  parameters: readonly string[],
  body: (self: Name) => Code,
): Name {
  return module.declare(hint, hint, (self) => func(self, names(...parameters), body(self)));
}

/** `list[index]`, sparing a real list the trip through its proxy. */
export function itemAt(module: Module, list: Expr, index: Expr): Expr {
  const body = script`return list?.$items && typeof index === "number" ? list.$get(index) : list[index];`;
  return call(
    helper(module, "item", ["list", "index"], () => body),
    list,
    index,
  );
}

/** `owner[key]` for a tuple that is only read, so that a plain array will do. */
export function peek(module: Module, owner: Expr, key: Expr): Expr {
  const body = script`return typeof owner?.$native === "boolean" && owner["~peek"] ? owner["~peek"](key) : owner[key];`;
  return call(
    helper(module, "peek", ["owner", "key"], () => body),
    owner,
    key,
  );
}
