// Prints the translation as a TypeScript module.
import { basename } from "node:path";
import { showInteger } from "../formulas/terms.js";
import {
  typesIn,
  type Description,
  type EnumDef,
  type EnumMember,
  type Field,
  type TypeDef,
} from "../read/model.js";
import {
  isOwn,
  quote,
  typesWithin,
  type Case,
  type Member,
  type Struct,
  type Type,
} from "../translate/declarations.js";
import type { Translation } from "../translate/index.js";
import { isSafe } from "../translate/values.js";
import { docComment, lineComment, WIDTH } from "./comments.js";
import { camelCase, nameAll, nameMembers } from "./names.js";

type Declaration = Struct | EnumDef;

const INDENT = "  ";

function sourceOf(declaration: Declaration): TypeDef | EnumDef {
  return "type" in declaration ? declaration.type : declaration;
}

function enumsIn(type: Type): EnumDef[] {
  if (type.is === "enum") return [type.enumeration];
  return type.is === "cases"
    ? type.cases.flatMap(({ key }) => (typeof key === "object" ? key.enumeration : []))
    : [];
}

function headerOf([main, ...imported]: readonly Description[]): string[] {
  const about = ({ path, title, license }: Description): string =>
    [basename(path), title && `"${title.trim()}"`, license && `licence ${license.trim()}`]
      .filter(Boolean)
      .join(", ");
  const lines = [
    `Imported from the Kaitai Struct description ${about(main)}.`,
    ...imported.map((each) => `With ${about(each)}.`),
  ];
  return lines.flatMap((line) => lineComment(line));
}

class Printer {
  private readonly declarations: Declaration[];
  private readonly names: Map<Declaration, string>;
  private readonly memberNames: Map<EnumMember, string>;
  /** nocopy's types, each with the name that it has here. */
  private readonly imports: Map<string, string>;

  constructor(
    private readonly descriptions: readonly Description[],
    private readonly translation: Translation,
    private readonly isErasable: boolean,
  ) {
    const { structs } = translation;
    const types = structs.flatMap(({ members }) =>
      members.flatMap(({ type }) => typesWithin(type, ({ is }) => is !== "struct")),
    );
    const declared = descriptions.flatMap(({ root }) => typesIn(root));
    const enums = [
      ...new Set([
        ...typesIn(descriptions[0].root).flatMap((type) => [...type.enums.values()]),
        ...types.flatMap(enumsIn),
      ]),
    ];
    const positions = new Map(declared.map((type, i) => [type, i]));
    this.declarations = [
      ...[...structs].sort((a, b) => positions.get(a.type)! - positions.get(b.type)!),
      ...enums,
    ];
    const own = [...new Set(["NoCopy", ...types.flatMap((type) => (type.is === "own" ? type.name : []))])];
    own.sort((a, b) => a.localeCompare(b, "en", { numeric: true }));
    this.names = nameAll(this.declarations, sourceOf, own);
    this.imports = new Map(
      own.map((name) => [name, name === this.names.get(structs[0]) ? `${name}_` : name]),
    );
    this.memberNames = new Map(enums.flatMap((each) => [...nameMembers(each)]));
  }

  module(): string {
    const blocks = this.declarations.map((each) =>
      "type" in each ? this.struct(each) : this.enumeration(each),
    );
    const unused = typesIn(this.descriptions[0].root).flatMap((type) => {
      const reason = this.translation.leftOut.get(type);
      return reason ? lineComment(`The type ${type.name} is left out: ${reason.message}.`) : [];
    });
    const all = [[...headerOf(this.descriptions), ...this.importLines()], ...blocks, unused];
    return `${all
      .filter((lines) => lines.length > 0)
      .map((lines) => lines.join("\n"))
      .join("\n\n")}\n`;
  }

  private importLines(): string[] {
    const names = [...this.imports].map(([name, local]) => (name === local ? name : `${name} as ${local}`));
    const line = `import type { ${names.join(", ")} } from "nocopy";`;
    return line.length <= WIDTH
      ? [line]
      : ["import type {", ...names.map((name) => `${INDENT}${name},`), '} from "nocopy";'];
  }

  private key(key: Case["key"]): string {
    return typeof key === "string"
      ? key
      : `[${this.names.get(key.enumeration)}.${this.memberNames.get(key)}]`;
  }

  /** With an `indent`, each case has a line of its own. */
  private type(type: Type, indent?: string): string {
    switch (type.is) {
      case "own": {
        const args = type.args.map((each) => this.type(each, indent));
        return this.imports.get(type.name)! + (args.length > 0 ? `<${args.join(", ")}>` : "");
      }
      case "literal":
        return type.text;
      case "formula":
        return quote(type.term.text);
      case "cases": {
        const cases = type.cases.map((each) => `${this.key(each.key)}: ${this.type(each.type)}`);
        if (indent === undefined) return `{ ${cases.join("; ")} }`;
        return ["{", ...cases.map((line) => `${indent}${INDENT}${line};`), `${indent}}`].join("\n");
      }
      case "enum":
        return this.names.get(type.enumeration)!;
      case "struct":
        return this.names.get(this.translation.canonical(type.struct))!;
    }
  }

  private member({ name, type, field }: Member): string[] {
    const start = `${INDENT}${name}${isOwn(type, "If") ? "?" : ""}: `;
    const line = `${start}${this.type(type)};`;
    return [
      ...docComment(field?.doc ?? "", INDENT),
      line.length <= WIDTH ? line : `${start}${this.type(type, INDENT)};`,
    ];
  }

  private noteOn(instance: Field): string[] {
    const { name, value, if: condition } = instance;
    const spelled = (text: string): string => text.trim().replace(/\s+/g, " ");
    if (!value)
      return lineComment(
        `${camelCase(name)} is left out: ${this.translation.leftOut.get(instance)!.message}.`,
        INDENT,
      );
    const fate = this.translation.folded.has(instance) ? "folded into formulas" : "left out";
    const guard = condition ? `, if ${spelled(condition.text)}` : "";
    return lineComment(`${camelCase(name)} is computed, and ${fate}: ${spelled(value.text)}${guard}`, INDENT);
  }

  private struct(struct: Struct): string[] {
    const { type, endian, bitOrder, members } = struct;
    const options = bitOrder ? `, { bitOrder: "${bitOrder}" }` : "";
    const start = `export interface ${this.names.get(struct)} extends ${this.imports.get("NoCopy")}<"${endian}"${options}> {`;
    const kept = new Set(members.map(({ field }) => field));
    const notes = type.instances
      .filter((instance) => !kept.has(instance))
      .flatMap((each) => this.noteOn(each));
    const body = [...members.flatMap((member) => this.member(member)), ...notes];
    return [...docComment(type.doc), ...(body.length > 0 ? [start, ...body, "}"] : [`${start}}`])];
  }

  private enumeration(enumeration: EnumDef): string[] {
    const name = this.names.get(enumeration)!;
    const lines = enumeration.members.flatMap((member) => {
      const [key, value] = [this.memberNames.get(member)!, showInteger(member.value, member.isHex)];
      if (!isSafe(member.value))
        return lineComment(`${key} is ${value}, which a number cannot hold.`, INDENT);
      return [...docComment(member.doc, INDENT), `${INDENT}${key}${this.isErasable ? ":" : " ="} ${value},`];
    });
    if (!this.isErasable) return [`export enum ${name} {`, ...lines, "}"];
    return [
      `export const ${name} = {`,
      ...lines,
      "} as const;",
      `export type ${name} = (typeof ${name})[keyof typeof ${name}];`,
    ];
  }
}

/** The first description is the main one. An `isErasable` module has constant objects in place of enums. */
export function printModule(
  descriptions: readonly Description[],
  translation: Translation,
  isErasable: boolean,
): string {
  return new Printer(descriptions, translation, isErasable).module();
}
