// Random C structs: gcc says how big they are and what a pattern of bytes holds, and nocopy must agree.
import { deepStrictEqual as equal } from "node:assert";
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { test } from "uvu";
import { compile, IMPORTS } from "../support/compile.js";
import { hasCommand, needing } from "../support/paths.js";
import { createRandom, seeds } from "../support/random.js";

const STRUCTS_PER_SEED = 40;
const INTEGERS = [8, 16, 32, 64].flatMap((bits) => [
  { ts: `u${bits}`, c: `uint${bits}_t`, bits, signed: false },
  { ts: `i${bits}`, c: `int${bits}_t`, bits, signed: true },
]);
const OTHERS = [
  { ts: "u128", c: "unsigned __int128", print: "wide" },
  { ts: "f32", c: "float", print: "real" },
  { ts: "f64", c: "double", print: "real" },
];

function createMember(random, name, earlier) {
  const leafOf = ({ print, signed }) => ({ path: "", print: print ?? (signed ? "negative" : "positive") });
  if (random.chance(0.4)) {
    if (random.chance(0.15)) return { name, ts: "Flag", c: `_Bool ${name} : 1`, leaves: [leafOf({})] };
    const unit = random.pick(INTEGERS);
    const width = random.int(1, Math.min(32, unit.bits));
    const ts = `${unit.signed ? "SignedBits" : "Bits"}<${width}, ${unit.ts}>`;
    return { name, ts, c: `${unit.c} ${name} : ${width}`, leaves: [leafOf(unit)] };
  }
  const small = earlier.filter(({ leaves }) => leaves.length < 20);
  const type =
    small.length > 0 && random.chance(0.3) ? random.pick(small) : random.pick([...INTEGERS, ...OTHERS]);
  const lengths = Array.from({ length: random.pick([0, 0, 0, 1, 2]) }, () => random.int(1, 3));
  const last = lengths.map((length) => `[${length - 1}]`).join("");
  const ts = lengths.reduceRight((item, length) => `List<${item}, ${length}>`, type.ts);
  const isUnaligned = random.chance(0.2);
  return {
    name,
    ts: isUnaligned ? `Unalign<${ts}>` : ts,
    c: `${type.c} ${name}${lengths.map((length) => `[${length}]`).join("")}${isUnaligned ? " __attribute__((packed))" : ""}`,
    leaves: (type.leaves ?? [leafOf(type)]).map((leaf) => ({ ...leaf, path: last + leaf.path })),
  };
}

function createStruct(random, ts, earlier) {
  const members = Array.from({ length: random.int(1, 7) }, (_, i) => createMember(random, `f${i}`, earlier));
  const union = random.chance(0.2);
  const pack = random.chance(0.3) ? random.pick([1, 2, 4, 8, 16]) : undefined;
  const align = random.chance(0.2) ? random.pick([1, 2, 8, 32]) : undefined;
  const keyword = union ? "union" : "struct";
  const body = `${keyword} ${align ? `__attribute__((aligned(${align})))` : ""} ${ts} { ${members.map(({ c }) => `${c};`).join(" ")} };`;
  const options = JSON.stringify({ repr: "C", union, pack, align });
  return {
    ts,
    c: `${keyword} ${ts}`,
    cDeclaration: pack ? `#pragma pack(push, ${pack})\n${body}\n#pragma pack(pop)` : body,
    tsDeclaration: `interface ${ts} extends NoCopy<"little", ${options}> { ${members.map((each) => `${each.name}: ${each.ts}`).join("; ")} }`,
    leaves: members.flatMap(({ name, leaves }) =>
      leaves.map((leaf) => ({ ...leaf, path: `.${name}${leaf.path}` })),
    ),
  };
}

function cProgram(structs, pattern) {
  const reports = structs.map(
    ({ c, leaves }) => `{ ${c} h; memcpy(&h, pattern, sizeof h); positive(sizeof h); positive(_Alignof(${c}));
      ${leaves.map(({ path, print }) => `${print}(h${path});`).join(" ")} puts(""); }`,
  );
  return `#include <stdint.h>\n#include <stdio.h>\n#include <string.h>
static void positive(uint64_t value) { printf("%llu ", (unsigned long long)value); }
static void negative(int64_t value) { printf("%lld ", (long long)value); }
static void wide(unsigned __int128 value) { printf("0x%016llx%016llx ", (unsigned long long)(value >> 64), (unsigned long long)value); }
static void real(double value) { printf("f%.17g ", value); }
static const unsigned char pattern[] = { ${pattern.join(",")} };
${structs.map(({ cDeclaration }) => cDeclaration).join("\n")}
int main(void) { ${reports.join("\n")} }\n`;
}

function tsProgram(structs) {
  const reports = structs.map(({ ts, leaves }) => {
    const values = `[sizeOf<${ts}>(), alignOf<${ts}>(), ${leaves.map(({ path }) => `h${path}`).join(", ")}]`;
    return `(source: DataView) => { const h = view<${ts}>(source); return ${values}; }`;
  });
  return `${IMPORTS}${structs.map(({ tsDeclaration }) => tsDeclaration).join("\n")}\nexport const reports = [${reports.join(",\n")}];`;
}

const fromC = (word) =>
  String(word.startsWith("f") ? Number(word.slice(1).replace("inf", "Infinity")) : BigInt(word));
const fromTs = (value) => String(typeof value === "boolean" ? Number(value) : value);

for (const seed of seeds(2)) {
  needing(
    test,
    "gcc for x86-64",
    process.arch === "x64" && hasCommand("gcc"),
  )(`random structs agree with gcc, seed ${seed}`, async () => {
    const random = createRandom(seed);
    const structs = [];
    while (structs.length < STRUCTS_PER_SEED)
      structs.push(createStruct(random, `S${structs.length}`, structs));
    const pattern = random.bytes(2 ** 17);

    for (const inline of [true, false]) {
      const { diagnostics, folder, load } = compile(tsProgram(structs), { inline });
      equal(diagnostics, []);
      const program = join(folder, "report");
      execFileSync("gcc", ["-w", "-Wno-packed-bitfield-compat", "-x", "c", "-", "-o", program], {
        input: cProgram(structs, pattern),
      });
      const expected = execFileSync(program, { encoding: "utf8" }).trim().split("\n");
      const { reports } = await load();
      structs.forEach(({ cDeclaration }, i) => {
        const actual = reports[i](new DataView(pattern.buffer)).map(fromTs);
        equal([cDeclaration, actual], [cDeclaration, expected[i].trim().split(" ").map(fromC)]);
      });
    }
  });
}

test.run();
