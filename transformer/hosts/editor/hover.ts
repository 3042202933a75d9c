// Adds what nocopy knows of a name to TypeScript's hover.
import type { Named } from "../../analyze/mentions.js";
import type { TS } from "../../compiler.js";
import type { Project } from "../../project.js";
import { summaryOf } from "../cli/layout/sheet.js";
import { takeApart } from "../cli/layout/take-apart.js";
import { describeField, showOrder } from "./field.js";
import { code } from "./markdown.js";

/** A union may have hundreds of members. */
const MOST_OWNERS = 8;

/** `getChildren` also leads into comments, for `{@link Udp}`. */
function tokenAt(node: TS.Node, position: number): TS.Node {
  const child = node.getChildren().find(({ pos, end }) => pos <= position && position < end);
  return child ? tokenAt(child, position) : node;
}

function describeLayout({ name, layout }: Named): string {
  if (layout === "generic") return `The layout of ${code(name)} depends on its type arguments.`;
  if (layout === "faulty") return `${code(name)} has no layout until its errors are fixed.`;
  const whole = takeApart(layout, "little");
  return [`${code(name)}: ${summaryOf(layout, whole)}`, ...showOrder(whole)].join(", ");
}

function linesFor(name: TS.Node, project: Project): string[] {
  const mentions = project.mentions();
  const named = mentions.layoutAt(name);
  if (named) return [describeLayout(named)];
  const { field, owners, routes } = mentions.fieldAt(name) ?? { field: "", owners: [], routes: [] };
  const lines = owners
    .slice(0, MOST_OWNERS)
    .flatMap((owner) =>
      typeof owner.layout === "string" ? describeLayout(owner) : describeField(field, owner.layout, routes),
    );
  const left = owners.length - MOST_OWNERS;
  return [...new Set(lines), ...(left > 0 ? [`The union has ${left} more.`] : [])];
}

export function withLayoutFacts(own: TS.QuickInfo, project: Project, file: TS.SourceFile): TS.QuickInfo {
  const lines = linesFor(tokenAt(file, own.textSpan.start), project);
  if (lines.length === 0) return own;
  const comment = own.documentation ?? [];
  // Ours goes first, where no unclosed markup of the user's comment can reach it.
  const text = lines.join("\n\n") + (comment.length > 0 ? "\n\n" : "");
  return { ...own, documentation: [{ kind: "text", text }, ...comment] };
}
