// Whole formats on the oldest and the newest compilers, and from a precompiled library.
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { NOCOPY } from "../hosts/support/command.js";
import { pack, Project, succeeds, tsconfig } from "../hosts/support/project.js";
import { compilerPackage, createProject, nocopyBuild, tarball, tspc } from "./support/tools.js";

const LIBRARY = `
  import { layout } from "nocopy";
  import type { Bits, Bytes, Const, Flag, If, List, NoCopy, Open, Sized, Str, Switch, u8, Until, Varint } from "nocopy";
  export { toPlain } from "nocopy";
  export enum Kind { Group = 1, Name = 2 }
  export interface Name extends NoCopy<"big"> { text: Str<"$parent.size">; }
  export interface Box extends NoCopy<"big"> {
    hasMark: Flag;
    kind: Open<Kind, Bits<7>>;
    size: Varint;
    body: Sized<Switch<"kind", { [Kind.Group]: List<Box>; [Kind.Name]: Name; default: Bytes }>, "size">;
    mark?: If<"hasMark", Const<9, u8>>;
  }
  export interface File extends NoCopy<"big"> { boxes: List<Box, Until<"$item.kind == 0">> }
  export const File = layout<File>();
  export const Boxed = layout<Sized<Box, u8>>();
  export const firstBody = (bytes: Uint8Array) => File.view(bytes).boxes[0].body;`;

const use = (from) => `
  import { File, firstBody, Kind, toPlain } from "${from}";
  const bytes = File.encode({
    boxes: [
      { body: { case: Kind.Group, value: [{ body: { case: Kind.Name, value: { text: "ab" } }, mark: 9 }] } },
      { kind: 0, body: { case: "default", value: [] } },
    ],
  });
  const group = firstBody(bytes);
  const inner = group.case === Kind.Group ? group.value[0] : undefined;
  if (inner?.body.case === Kind.Name) inner.body.value.text = "cd";
  // @ts-expect-error a case is needed
  export const wrong = () => File.encode({ boxes: [{ body: { value: [] } }] });
  console.log(bytes.join(), JSON.stringify(toPlain(inner)));`;
const PRINTED =
  '1,5,130,2,99,100,9,0,0 {"hasMark":true,"kind":2,"size":2,"body":{"case":2,"value":{"text":"cd"}},"mark":9}';
const config = (options) => tsconfig({ lib: ["ES2022", "DOM"], skipLibCheck: false, ...options });

for (const host of [nocopyBuild("4.9"), tspc("5.0"), nocopyBuild("7")]) {
  test(`${host.name} compiles them`, () => {
    const project = host.create({
      "src/box.ts": LIBRARY,
      "src/main.ts": use("./box.js"),
      "tsconfig.json": config(),
    });
    succeeds(host.run(project));
    assert.is(succeeds(project.node("dist/main.js")), PRINTED);
  });
}

test("a library ships them to TypeScript with no plugin, and to the plugin through its declarations", () => {
  const library = createProject({ "src/index.ts": LIBRARY, "tsconfig.json": config({ declaration: true }) });
  const manifest = {
    name: "boxes",
    version: "1.0.0",
    type: "module",
    exports: "./dist/index.js",
    files: ["dist"],
  };
  library.write({ "package.json": { ...manifest, dependencies: { nocopy: `file:${tarball}` } } });
  succeeds(library.node(NOCOPY, "build"));

  const own = `import { decode } from "nocopy"; import { File } from "boxes";
    const bytes = Uint8Array.of(130, 1, 97, 9, 0, 0);
    console.log(JSON.stringify(decode<File>(bytes)) === JSON.stringify(File.decode(bytes)), decode<File>(bytes).boxes[0].mark);`;
  const project = new Project({
    "package.json": { type: "module" },
    "tsconfig.json": config(),
    "src/main.ts": use("boxes"),
    "src/own.ts": own,
  });
  const packages = [pack(library.folder), tarball, "typescript@6.0.3"];
  succeeds(project.run("npm", ["install", "--prefer-offline", "--no-audit", "--no-fund", ...packages]));
  for (const version of ["4.9", "7"]) {
    succeeds(project.node(join(compilerPackage(version), "bin/tsc"), "--outDir", version));
    assert.is(succeeds(project.node(`${version}/main.js`)), PRINTED);
  }
  succeeds(project.node(NOCOPY, "build"));
  assert.equal(
    ["main", "own"].map((file) => succeeds(project.node(`dist/${file}.js`))),
    [PRINTED, "true 9"],
  );
});

test.run();
