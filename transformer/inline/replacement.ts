// Sends each planned expression to the code for its kind.
import type { Expr } from "../code/tree.js";
import type { Replacement } from "../plan/plan.js";
import { itemAt, peek } from "./helpers.js";
import type { Inliner } from "./inliner.js";
import { enterList } from "./lists.js";
import { afterSetup, locate } from "./locate.js";
import { readByte, readSlot, readSpan } from "./read.js";
import { inlineWalkedRead } from "./walked-reads.js";
import { inlineAssignment, inlineUpdate } from "./write.js";

export function inlineExpression(inliner: Inliner, replacement: Replacement): Expr {
  const { module } = inliner.emit;
  switch (replacement.kind) {
    case "read": {
      const located = locate(inliner, replacement.chain, replacement.isOnlyRead ? "peek" : "read");
      return afterSetup(located, readSlot(located.slot));
    }
    case "length": {
      const located = locate(inliner, replacement.chain, "read");
      return afterSetup(located, enterList(located.slot).length);
    }
    case "byte":
      return readByte(inliner, replacement.chain, replacement.index);
    case "span":
      return readSpan(inliner.slots.get(replacement.view)!, replacement.isRest);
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
