// A literal that cannot fit its field would throw on every run, so it is refused now.
import { ts, type TS } from "../compiler.js";
import { fault } from "../diagnostics.js";
import type { Node, StructNode } from "../layout/model.js";
import { leafOf, tagOf, valueTypeOf } from "../layout/queries.js";
import { canHold, expectation } from "../layout/traits.js";
import { showLiteral } from "../layout/wording.js";
import { constantName, literalValue } from "../syntax.js";
import type { Problem } from "./problem.js";

/** What an object literal gives a property, where nothing else in it could. */
function propertyOf(expression: TS.Expression, key: string): TS.Expression | undefined {
  const properties = ts.isObjectLiteralExpression(expression) ? expression.properties : undefined;
  if (!properties || properties.some(ts.isSpreadAssignment)) return undefined;
  return properties.filter(ts.isPropertyAssignment).find(({ name }) => constantName(name) === key)
    ?.initializer;
}

function isTaggedAs(expression: TS.Expression, member: StructNode): boolean {
  const tag = propertyOf(expression, member.fields[0].name);
  return tag !== undefined && literalValue(tag) === tagOf(member)!.value;
}

export function checkLiterals(expression: TS.Expression, type: Node, path: string): Problem[] {
  const node = valueTypeOf(type);
  if (node.kind === "tagged") {
    const member = node.members.find((each) => isTaggedAs(expression, each));
    return member ? checkLiterals(expression, member, member.name) : [];
  }
  if (node.kind === "switch") {
    const [key, value] = ["case", "value"].map((name) => propertyOf(expression, name));
    const chosen = key && node.cases.find((each) => each.key === literalValue(key));
    return chosen && value ? checkLiterals(value, chosen.type, `${path}.value`) : [];
  }
  const fieldType = (name: string | undefined): Node | undefined =>
    "fields" in node ? node.fields.find((field) => field.name === name)?.type : undefined;

  if (ts.isObjectLiteralExpression(expression)) {
    return expression.properties.filter(ts.isPropertyAssignment).flatMap(({ name, initializer }) => {
      const field = fieldType(constantName(name));
      return field ? checkLiterals(initializer, field, `${path}.${constantName(name)}`) : [];
    });
  }
  if (ts.isArrayLiteralExpression(expression) && !expression.elements.some(ts.isSpreadElement)) {
    return expression.elements.flatMap((element, i) => {
      const item = node.kind === "list" ? node.item : fieldType(String(i));
      return item ? checkLiterals(element, item, `${path}[${i}]`) : [];
    });
  }
  const value = literalValue(expression);
  const leaf = leafOf(node);
  // The type checker already refuses a wrong `Enum` or `Const`.
  if (value === undefined || !leaf || leaf.kind === "enum" || leaf.kind === "const" || canHold(leaf, value))
    return [];
  return [{ ...fault("literal-out-of-range", path, showLiteral(value), expectation(leaf)), at: expression }];
}
