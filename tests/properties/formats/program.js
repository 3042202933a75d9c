// The TypeScript that is compiled for a set of layouts. Its visits go through every field by name, and see what
// the reference's `seen` lists.
import { IMPORTS } from "../../support/compile.js";
import { declare, isConst } from "./types.js";

/** A reading visit adds to `out`. A writing one stops at entry number `stop`, and assigns `value` there. */
function createVisits(random, isWriting) {
  const name = isWriting ? "write" : "read";
  const [parameters, rest] = isWriting
    ? ["out: unknown[], stop: number, value: any", "out, stop, value"]
    : ["out: unknown[]", "out"];
  const called = new Set();
  let count = 0;

  function call(type, expression) {
    called.add(type);
    return `if (${name}${type.name}(${expression}, ${rest})) return true;`;
  }

  /** The checker narrows no expression with a loop's counter in it, so such a one needs a name. */
  function named(expression, use) {
    if (!/\[i/.test(expression) && random.chance(0.6)) return use(expression);
    const variable = `v${count++}`;
    return `{ const ${variable} = ${expression}; ${use(variable)} }`;
  }

  /** `slot` is what to assign to, where `expression` is only a copy of it. */
  function visit(type, expression, slot = expression) {
    const { kind, inner } = type;
    if (kind === "pad") return "";
    if (kind === "number" || kind === "text" || kind === "octets") {
      const isWritten = isWriting && kind !== "octets" && !isConst(type);
      const write = isWritten ? `if (out.length === stop) { ${slot} = value; return true; } ` : "";
      return `${write}out.push(${expression});`;
    }
    if (kind === "if" || kind === "option") {
      const none = kind === "if" ? "undefined" : "null";
      return named(
        expression,
        (it) => `if (${it} === ${none}) out.push(${it}); else { ${visit(inner, it, slot)} }`,
      );
    }
    if (kind === "list") {
      const [i, item] = [`i${count++}`, `v${count++}`];
      return named(expression, (it) => {
        const loop =
          isWriting || random.chance(0.5)
            ? `for (let ${i} = 0; ${i} < ${it}.length; ${i}++) { ${visit(inner, `${it}[${i}]`)} }`
            : `for (const ${item} of ${it}) { ${visit(inner, item)} }`;
        return `${loop} out.push(${it}.length);`;
      });
    }
    if (kind === "switch")
      return named(expression, (it) => {
        const cases = type.cases.map(
          ([key, each]) => `case ${JSON.stringify(key)}: { ${visit(each, `${it}.value`)} break; }`,
        );
        return `out.push(${it}.case); switch (${it}.case) { ${cases.join("\n")} }`;
      });
    if (kind === "union")
      return named(
        expression,
        (it) => `if (${it}.tag === 1) { ${type.members.map((each) => fields(each, it)).join(" } else { ")} }`,
      );
    if (kind === "tuple")
      return type.members.map((member, i) => visit(member, `${expression}[${i}]`)).join("\n");
    if (kind !== "struct") return visit(inner, expression, slot);
    return type.isRecursive || random.chance(0.2)
      ? call(type, expression)
      : named(expression, (it) => fields(type, it));
  }

  const fields = (struct, it) => struct.fields.map(({ key, type }) => visit(type, `${it}.${key}`)).join("\n");

  return {
    local: (struct, source, open) =>
      `(source: ${source}, offset: number, order: ByteOrder, ${parameters}) => { const h = ${open}; ${fields(struct, "h")} return false; }`,
    passed: (struct, open) =>
      `(source: Uint8Array | DataView, offset: number, order: ByteOrder, ${parameters}) => { ${call(struct, open)} return false; }`,
    functions() {
      const texts = [];
      for (const struct of called)
        texts.push(
          `function ${name}${struct.name}(h: ${struct.name}, ${parameters}): boolean { ${fields(struct, "h")} return false; }`,
        );
      return texts.join("\n");
    },
  };
}

export function programFor(random, layouts, structs) {
  const [reads, writes] = [createVisits(random, false), createVisits(random, true)];
  const cases = layouts.map(({ type, canEncode }) => {
    const order = type.endian === "dynamic" ? ", order" : "";
    const call = (name) => `${name}<${type.name}>(source, offset${order})`;
    const functions = ["view", "decode", "validate", "measure"].map(
      (name) => `${name}: (source: Uint8Array | DataView, offset: number, order: ByteOrder) => ${call(name)}`,
    );
    if (canEncode)
      functions.push(
        `encode: (value: any, order: ByteOrder) => encode<${type.name}>(value${order})`,
        `encodeInto: (value: any, target: Uint8Array | DataView, offset: number, order: ByteOrder) => encodeInto<${type.name}>(value, target, offset${order})`,
      );
    const ways = (visits, sources) => [
      ...sources.map((source) => `["${source}", ${visits.local(type, source, call("view"))}]`),
      ...["Uint8Array", "DataView"].map((source) => `["${source}", ${visits.passed(type, call("view"))}]`),
    ];
    return `{ ${functions.join(",\n")},
      reads: [${ways(reads, ["Uint8Array", "DataView"]).join(",\n")}],
      writes: [${ways(writes, [random.pick(["Uint8Array", "DataView"])]).join(",\n")}] }`;
  });
  return `${IMPORTS}${structs.map(declare).join("\n")}
${reads.functions()}\n${writes.functions()}
export const cases: unknown[] = [${cases.join(",\n")}];`;
}
