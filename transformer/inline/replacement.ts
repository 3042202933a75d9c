// Sends each planned expression to the code for its kind.
import { assign } from "../code/expressions.js";
import type { Expr } from "../code/tree.js";
import type { Replacement } from "../plan/plan.js";
import { inlineCall } from "./calls.js";
import { itemAt, peek } from "./helpers.js";
import type { Inliner } from "./inliner.js";
import { locate } from "./locate.js";
import { afterSetup } from "./located.js";
import { read, readByte, readLength } from "./read.js";
import { inlineWalkedRead } from "./walked-reads.js";
import { inlineAssignment, inlineUpdate } from "./write.js";

export function inlineExpression(inliner: Inliner, replacement: Replacement): Expr {
  const { module } = inliner.emit;
  switch (replacement.kind) {
    case "read":
    case "property":
      return read(inliner, replacement);
    case "presence":
      return afterSetup(locate(inliner, replacement.chain, "read"), true);
    case "case-index":
      return replacement.index;
    case "length":
      return readLength(inliner, replacement.chain, replacement.isOptional);
    case "byte":
      return readByte(inliner, replacement.chain, replacement.index);
    case "call":
      return inlineCall(inliner, replacement);
    case "rebind": {
      const { variable, view, merge } = replacement;
      return assign(inliner.operand(variable), inliner.rebinders.get(view)!(inliner, merge));
    }
    case "item":
      return itemAt(module, inliner.operand(replacement.list), inliner.operand(replacement.index));
    case "peek": {
      const { owner, key } = replacement;
      return peek(module, inliner.operand(owner), typeof key === "string" ? key : inliner.operand(key));
    }
    case "walked":
      return inlineWalkedRead(inliner, replacement);
    case "assign":
      return inlineAssignment(inliner, replacement);
    case "update":
      return inlineUpdate(inliner, replacement);
  }
}
