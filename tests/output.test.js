// Pins the shape of the fast output, so that a lost optimisation fails without a timer.
import { buildSync, transformSync } from "esbuild";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { compile, IMPORTS } from "./support/compile.js";
import { root } from "./support/paths.js";
import { matchSnapshot } from "./support/snapshot.js";

const LAYOUTS = `
interface Udp extends NoCopy<"big"> { sport: u16; dport: u16; len: u16; sum: Wrapping<u16> }
interface Ip extends NoCopy<"big"> { version: Bits<4>; words: Bits<4>; route: List<u32, 2>; udp: Udp; mac: Bytes<6> }
interface Message extends NoCopy<"little"> { id: u32; name: Str<u8> }
`;

const withoutObjects = {
  "local-view": `export function run(data: DataView, at: number) {
    const udp = view<Udp>(data, at);
    if (udp.dport === 53) udp.sum = 0;
    return udp.len;
  }`,
  "local-bytes": `export function run(packet: Uint8Array) {
    const ip = tryView<Ip>(packet);
    if (!ip) return 0;
    const { sport } = ip.udp;
    return ip.words + ip.route[1] + ip.mac[5] + sport + restOf(ip).length;
  }`,
  scan: `export function run(bytes: Uint8Array) {
    let total = 0;
    for (const udp of list<Udp>(bytes)) total += udp.sport - udp.dport; const all = list<Ip>(bytes);
    for (let i = 0; i < all.length; i++) total += all[i].udp.len;
    return total;
  }`,
  writes: `export function run(data: DataView, value: number) {
    const udp = view<Udp>(data);
    udp.sport = value;
    udp.dport = value & 0xffff;
    udp.len = udp.sport;
    udp.sum = value;
  }`,
  elsewhere: `export function run(ip: Ip, all: List<Udp>) {
    ip.words = 5;
    const first = all[0];
    let total = ip.udp.len + first.len;
    for (const udp of all) total += udp.len;
    return total;
  }`,
  "variable-size": `export function run(data: DataView) {
    const message = view<Message>(data);
    return message.id + sizeOf<Ip>() + offsetOf<Ip>("udp.len");
  }`,
};
const codecs = `export const read = (data: DataView) => decode<Udp>(data);
  export const write = (udp: Udp, data: DataView) => encodeInto<Udp>(udp, data);`;

const cases = Object.entries({ ...withoutObjects, codecs });
const { diagnostics, output } = compile(
  Object.fromEntries(cases.map(([name, source]) => [`${name}.ts`, IMPORTS + LAYOUTS + source])),
);

for (const [name] of cases) {
  test(name, () => {
    assert.equal(diagnostics, []);
    assert.not.match(output[`${name}.js`], /\bclass\b|\bnew\b/);
    matchSnapshot(`${name}.js`, output[`${name}.js`]);
  });
}

const FORMAT = `
interface Add extends NoCopy<"big"> { type: Const<65, u8>; id: u32; price: u32 }
interface Delete extends NoCopy<"big"> { type: Const<68, u8>; id: u32 }
interface Header extends NoCopy<"big"> { words: u8; options: Bytes<"words * 4 - $offset"> }
interface Frame extends NoCopy<"big"> {
  kind: u8;
  size: u8;
  extra?: If<"kind & 128", Udp>;
  body: Sized<Switch<"kind & 127", { 1: Udp; 2: Frame; 3: List<Message>; default: Bytes }>, "size">;
}
`;

/** Each has a buffer and gives a number. */
const throughFormats = {
  "layers through restOf": `const ip = view<Ip>(bytes); const rest = restOf(view<Header>(restOf(ip)));
    return rest.length < 8 ? 0 : view<Udp>(rest).dport;`,
  "a scan of messages":
    "let sum = 0; for (const { id, name } of list<Message>(bytes)) sum += id + name.length; return sum;",
  "a scan of a union": `let sum = 0;
    for (const each of list<Add | Delete>(bytes)) sum += each.type === 65 ? each.price : each.id;
    return sum;`,
  "a Switch that is destructured":
    "const { body } = view<Frame>(bytes); return body.case === 1 ? body.value.dport : 0;",
  "a Switch that is read twice":
    "const frame = view<Frame>(bytes); return frame.body.case === 1 ? frame.body.value.dport : 0;",
  "an If": "return view<Frame>(bytes).extra?.dport ?? 0;",
  "a function that calls itself": `function sum({ body }: Frame): number {
      if (body.case === 2) return sum(body.value);
      let total = 0;
      if (body.case === 3) for (const message of body.value) total += message.id;
      return total;
    }
    return sum(view<Frame>(bytes));`,
};

for (const [name, body] of Object.entries(throughFormats)) {
  test(`${name} makes no view, list or array`, () => {
    const source = `${IMPORTS}${LAYOUTS}${FORMAT} export function run(bytes: Uint8Array): number { ${body} }`;
    const { diagnostics, output } = compile(source);
    assert.equal(diagnostics, []);
    assert.not.match(
      output["main.js"],
      /\bclass\b|\bnew\b|\$(rest|list|variableList|formatList)\(|const \w+_starts/,
    );
  });
}

test("no writable array is made for a tuple that is indexed, destructured or only read by a function", () => {
  const outputFor = (use) =>
    compile(`${IMPORTS} interface Body extends NoCopy<"big"> { pos: [f32, f32] }
      const sum = (pair: number[]) => pair[0] + pair[1];
      export function run(data: DataView) { const body = view<Body>(data); ${use} }`).output["main.js"];
  assert.not.match(
    outputFor("body.pos[0] += 1; const [x] = body.pos; return [x, sum(body.pos), ...body.pos];"),
    "$tuple",
  );
  assert.match(outputFor("return body.pos;"), "$tuple");
});

test("a cursor, a foreign view's lengths and a loop over bytes each have their quick form", () => {
  const outputFor = (source) =>
    compile(`${IMPORTS}${LAYOUTS} import type { Cursor } from "nocopy/io";
      interface Series extends NoCopy<"big"> { name: Str<u8>; items: List<u16, u8> }
      ${source}`).output["main.js"];
  assert.match(outputFor("export const run = (c: Cursor) => c.read(layout<Series>()).items[0];"), ".$at = ");
  assert.match(
    outputFor("export const run = (series: Series) => series.items[0];"),
    "series.$data.getUint16(",
  );
  const loop = (use) => `export function run(bytes: Uint8Array, keep: Udp[]) {
    for (let at = 0; at < bytes.length; at += 8) { const udp = view<Udp>(bytes, at); ${use}; }
  }`;
  assert.match(outputFor(loop("udp.sum = udp.len")), "$keptView");
  assert.not.match(outputFor(loop("keep.push(udp)")), "$keptView");
});

test("the output does not grow with a list's length", () => {
  const sizeFor = (length) =>
    compile(`${IMPORTS}${LAYOUTS} layout<List<Ip, ${length}>>();`).output["main.js"].length;
  assert.ok(sizeFor(9_000_000) < sizeFor(100) * 1.1);
});

test("a layout compiles to a few kilobytes", () => {
  for (const [name, limit] of [
    ["bytes", 2000],
    ["record", 10_000],
  ]) {
    const source = readFileSync(join(root, `bench/nocopy/sizes/${name}.ts`), "utf8");
    const { length } = compile(source, { compilerOptions: { newLine: "lf" } }).output["main.js"];
    assert.ok(length > 1000 && length < limit, `${length} bytes for ${name}`);
  }
});

test("a bundler finds nothing to warn of, whatever the arguments look like", () => {
  const orders = [`"big"`, `"native"`, `"swapped"`, "order"];
  const kinds = [["Udp", ""], ["Message", ""], ...orders.map((order) => ["Any", order])];
  const uses = ["1", "n", "n + 1", "-n", "undefined"].flatMap((at) =>
    kinds.flatMap(([type, order]) => {
      const field = type === "Udp" ? "len" : "id";
      return [
        [`view<${type}>(data, ${at}, ${order})`, `.${field}`],
        [`tryView<${type}>(data, ${at}, ${order})`, `?.${field}`],
        [`list<${type}>(data, ${at}, ${at}, ${order})`, `[0].${field}`],
      ].map(([call, access]) => `{ const it = ${call}; keep(it${access}, ${call}${access}); }`);
    }),
  );
  const { diagnostics, output } = compile(`${IMPORTS}${LAYOUTS}
    interface Any extends NoCopy<"dynamic"> { id: u16 }
    export function run(data: DataView, n: number, order: ByteOrder, keep: (...all: unknown[]) => void) {
      ${uses.join("\n")}
    }`);
  assert.equal(diagnostics, []);
  const { warnings } = transformSync(output["main.js"], { logLevel: "silent" });
  assert.equal([...new Set(warnings.map(({ location }) => location.lineText.trim()))], []);
});

test("the UDP example bundles to 2 kB, even where its view escapes", () => {
  for (const use of ["udp.dport", "udp"]) {
    const { folder } = compile(`${IMPORTS}${LAYOUTS} export function run(data: DataView, at: number) {
      const udp = view<Udp>(data, at);
      if (udp.dport === 53) udp.sum = 0;
      return ${use};
    }`);
    const { outputFiles } = buildSync({
      entryPoints: [join(folder, "main.js")],
      bundle: true,
      minify: true,
      format: "esm",
      write: false,
    });
    const size = gzipSync(outputFiles[0].contents).length;
    assert.ok(size <= 2000, `${size} bytes`);
  }
});

test.run();
