// Turns an expression into a value whose terms read from where the formula stands. Parameters and value instances are
// replaced by their own expressions on the way.
//
//   size: len_body         with      len_body: { value: _parent.total - 4 }      ->      "$parent.total - 4"
import { parseExpression, type Expression } from "../read/expression.js";
import { baseOf, builtInType, encodingNamed, findEnum, findType, type Base } from "../read/lookup.js";
import { hasOwnStream, type Field, type TypeDef } from "../read/model.js";
import type { Scalar } from "../read/yaml.js";
import { limits, refuse, within } from "../refusal.js";
import { isNeededOnlyBy } from "./first-use.js";
import { bitsOfBase, bitsOfField, inBytes } from "./sizes.js";
import { cast, refuseNamesakes, storedValue } from "./stored.js";
import * as terms from "./terms.js";
import type { Term } from "./terms.js";
import * as values from "./values.js";
import { asNumber, mapped, number, type Scope, type Value } from "./values.js";

/** What the evaluation asks of, and tells to, the translation that it is part of. */
export interface Host {
  /** Counts work towards the limit. */
  step(): void;
  noteFolded(instance: Field): void;
  /** Refuses an instance that has been left out. */
  requireKept(instance: Field): void;
}

/** What the names in an expression mean. */
export interface Environment {
  readonly host: Host;
  readonly scope: Scope;
  /** `_index` and `_`, where they exist. */
  readonly index?: () => Term;
  readonly item?: () => Value;
  /** Whether Kaitai evaluates the expression just where the formula stands, so that `_io.pos` is known. */
  readonly isInPlace?: boolean;
  /** The field of `scope` that starts just there. */
  readonly starting?: Field;
  /** How many expressions this one is folded into. */
  readonly depth?: number;
}

const COMPARISONS = ["==", "!=", "<", "<=", ">", ">="];

export function evaluate(source: Scalar, environment: Environment): Value {
  return within(source.at, undefined, () => valueOf(parseExpression(source), environment));
}

export function evaluateNumber(source: Scalar, environment: Environment): Term {
  return within(source.at, undefined, () => asNumber(evaluate(source, environment)));
}

/** The environment of an expression that is folded into another. */
function folded({ host, depth = 0 }: Environment, scope: Scope, index?: () => Term): Environment {
  if (depth === limits.nesting)
    refuse("a parameter or a value instance is computed from itself, or too deeply");
  return { host, scope, index, depth: depth + 1 };
}

function valueOf(expression: Expression, environment: Environment): Value {
  const of = (inner: Expression): Value => valueOf(inner, environment);
  environment.host.step();
  switch (expression.is) {
    case "integer":
      return number(terms.integer(expression.value, expression.isHex));
    case "text":
      return values.text(expression.value);
    case "array":
      return values.array(expression.items.map(of));
    case "name":
      return named(expression.path, environment);
    case "sizeof":
    case "bitsizeof": {
      const bits = bitsOfBase(baseNamed(expression.type, environment.scope.type));
      return number(terms.integer(expression.is === "sizeof" ? inBytes(bits) : bits));
    }
    case "member":
      if (isRootStream(expression) && environment.scope.isInRootStream)
        return { is: "stream", scope: environment.scope };
      if (expression.name === "_sizeof") return sizeOf(expression.of, environment);
      return mapped(of(expression.of), (value) => memberOf(value, expression.name, environment));
    case "decoding":
      return mapped(of(expression.of), (bytes) =>
        bytes.is === "items" && encodingNamed(expression.encoding)[0] !== "utf16"
          ? { is: "decoded", bytes }
          : refuse("formulas cannot build text"),
      );
    case "item":
      return mapped(of(expression.of), (list) =>
        list.is === "items"
          ? list.at(asNumber(of(expression.index)))
          : refuse(`${values.nounOf(list)} has no items`),
      );
    case "cast":
      return mapped(of(expression.of), (value) => cast(value, expression.type, environment.scope.type));
    case "unary": {
      const { operator } = expression;
      const operand = asNumber(of(expression.of));
      if (operator === "+") return number(operand);
      return number(operator === "not" ? terms.not(operand) : terms.unary(operator as "-" | "~", operand));
    }
    case "binary":
      return operation(of(expression.left), expression.operator, () => of(expression.right));
    case "choice":
      return values.either(
        asNumber(of(expression.test)),
        () => of(expression.yes),
        () => of(expression.no),
      );
  }
}

function isRootStream({ of, name }: Expression & { is: "member" }): boolean {
  return name === "_io" && of.is === "name" && of.path.join() === "_root";
}

function operation(left: Value, operator: string, right: () => Value): Value {
  if (COMPARISONS.includes(operator)) return number(values.compared(left, operator, right()));
  if (left.is === "text") refuse("formulas cannot build text");
  const first = asNumber(left);
  if (operator !== "and" && operator !== "or")
    return number(terms.binary(first, operator, asNumber(right())));
  const isDecided = first.value !== undefined && Boolean(first.value) === (operator === "or");
  return isDecided ? left : number(terms.binary(first, operator === "or" ? "||" : "&&", asNumber(right())));
}

function named(path: readonly string[], environment: Environment): Value {
  const { scope, index, item } = environment;
  const name = path.at(-1)!;
  if (path.length > 1) {
    const member = findEnum(path.slice(0, -1), scope.type).members.find((each) => each.name === name);
    if (!member) refuse(`'${path.join("::")}' is not declared`);
    return { is: "number", term: terms.integer(member.value, member.isHex), member };
  }
  if (name === "true" || name === "false") return number(name === "true" ? terms.TRUE : terms.FALSE);
  if (name === "_") return item?.() ?? refuse("_ has no meaning here");
  if (name === "_index") return number(index?.() ?? refuse("_index has no meaning here"));
  if (name === "_sizeof") return number(terms.integer(inBytes(bitsOfBase(baseFor(scope.type)))));
  return memberOfStruct(scope, name, environment);
}

function baseFor(type: TypeDef): Base {
  return { is: "struct", type, args: [] };
}

function baseNamed(path: readonly string[], from: TypeDef): Base {
  const name = path.join("::");
  return (
    builtInType(name, from) ?? baseFor(findType(path, from) ?? refuse(`the type '${name}' is not declared`))
  );
}

/** `x._sizeof` is the size of the field `x`, which need not have been read yet. */
function sizeOf(target: Expression, environment: Environment): Value {
  const name = target.is === "member" ? target.name : target.is === "name" ? target.path.join("::") : "";
  const typeOf = (owner: Expression): TypeDef => {
    const value = valueOf(owner, environment);
    return value.is === "struct"
      ? value.scope.type
      : refuse(`formulas have no _sizeof of ${values.nounOf(value)}`);
  };
  const field = (target.is === "member" ? typeOf(target.of) : environment.scope.type).members.get(name);
  if (!field && name !== "_parent" && name !== "_root")
    refuse("formulas have the _sizeof of a field or a type only");
  return number(terms.integer(inBytes(field ? bitsOfField(field) : bitsOfBase(baseFor(typeOf(target))))));
}

function memberOf(value: Value, name: string, environment: Environment): Value {
  const isLength = name === "length" || name === "size";
  if (value.is === "struct") return memberOfStruct(value.scope, name, environment);
  if (value.is === "stream") return number(memberOfStream(value.scope, name, environment));
  if (value.is === "number" && name === "to_i") return number(terms.plain(value.term));
  if (value.is === "text" && name === "length")
    return number(value.length ?? refuse("formulas count the bytes of text, and not its characters"));
  if (value.is === "items" && isLength) return number(value.length);
  if (value.is === "items" && name === "first") return value.at(terms.integer(0));
  if (value.is === "items" && name === "last")
    return value.at(terms.binary(value.length, "-", terms.integer(1)));
  if (value.is === "switch") return refuse(`.${name} of a switch needs a cast`);
  return refuse(`formulas have no .${name} of ${values.nounOf(value)}`);
}

function memberOfStream(scope: Scope, name: string, environment: Environment): Term {
  const isCurrent = scope.stream() === "current";
  if (name === "size")
    return isCurrent ? terms.binary(terms.POSITION, "+", terms.REST) : sizeOfStream(scope, environment);
  if (name !== "pos" && name !== "eof") refuse(`a stream has no .${name}`);
  if (!isCurrent) refuse(`formulas have no _io.${name} of another stream`);
  if (!environment.isInPlace) refuse(`_io.${name} here depends on when Kaitai evaluates it`);
  return name === "pos" ? terms.POSITION : terms.binary(terms.REST, "==", terms.integer(0));
}

/** That is the `size` of the field that made the stream. */
function sizeOfStream(scope: Scope, environment: Environment): Term {
  const site = scope.site();
  const unknown = (): never => refuse("formulas have no _io.size of this other stream");
  if (!site) return unknown();
  const { field } = site.use;
  if (!hasOwnStream(field))
    return field.io ? unknown() : memberOfStream(site.owner, "size", folded(environment, scope));
  if (typeof field.size !== "object" || (field.terminator ?? field.padRight) !== undefined) return unknown();
  return evaluateNumber(
    field.size,
    folded(environment, site.owner, () => site.index()),
  );
}

function parentOf(scope: Scope, environment: Environment): Value {
  const site = scope.site();
  if (site?.owner.type.description !== scope.type.description)
    return refuse(`'${scope.type.name}' has no _parent here`);
  const { parent } = site.use.field;
  if (parent?.text === "false")
    refuse(`'${scope.type.name}' reads _parent, but is used with 'parent: false'`);
  return parent ? evaluate(parent, folded(environment, site.owner)) : { is: "struct", scope: site.owner };
}

/** An imported description is its own root. */
function rootOf(scope: Scope): Scope {
  if (scope.root) return scope.root();
  const owner = scope.site()?.owner;
  if (owner?.type.description === scope.type.description) return rootOf(owner);
  return scope.type.outer ? refuse(`'${scope.type.name}' has no _root here`) : scope;
}

function argumentOf(scope: Scope, name: string, environment: Environment): Value {
  const site = scope.site() ?? refuse(`the parameter '${name}' of the outermost type has no value`);
  const { args } = baseOf(site.use) as Base & { is: "struct" };
  return valueOf(
    args[scope.type.params.indexOf(name)],
    folded(environment, site.owner, () => site.index()),
  );
}

function memberOfStruct(scope: Scope, name: string, environment: Environment): Value {
  if (name === "_io") return { is: "stream", scope };
  if (name === "_parent") return parentOf(scope, environment);
  if (name === "_root") return { is: "struct", scope: rootOf(scope) };
  refuseNamesakes(scope, name);
  if (scope.type.params.includes(name)) return argumentOf(scope, name, environment);
  const field = scope.type.members.get(name) ?? refuse(`'${scope.type.name}' has no member '${name}'`);
  if (field.value) {
    const { starting, isInPlace } = environment;
    const isFirstUse = (): boolean => scope === environment.scope && isNeededOnlyBy(field, starting!);
    const inner = {
      ...folded(environment, scope),
      ...(isInPlace && starting && isFirstUse() && { isInPlace, starting }),
    };
    const test = field.if ? evaluateNumber(field.if, inner) : terms.TRUE;
    environment.host.noteFolded(field);
    return values.either(
      test,
      () => evaluate(field.value!, inner),
      () => values.ABSENT,
    );
  }
  if (field.contents && !field.repeat && !field.if) return values.bytes(field.contents);
  const inner = scope.inner?.(field);
  if (inner) return { is: "struct", scope: inner };
  if (field.isInstance) environment.host.requireKept(field);
  return storedValue({ owner: scope, field, path: scope.pathTo(field) });
}
