// samples/library, packed and installed, with each kind of consumer.
import { cpSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { NOCOPY } from "../hosts/support/command.js";
import { pack, Project, succeeds, tsconfig } from "../hosts/support/project.js";
import { root } from "../support/paths.js";
import { compilerPackage, copyPackage, createProject, tarball, tool } from "./support/tools.js";

function packLibrary(version, edit = (source) => source) {
  const project = createProject({});
  const isSource = (path) => !/library[\\/](?:node_modules|dist)$/.test(path);
  cpSync(join(root, "samples/library"), project.folder, { recursive: true, filter: isSource });
  const manifest = { ...JSON.parse(project.read("package.json")), version };
  project.write({
    "package.json": { ...manifest, dependencies: { nocopy: `file:${tarball}` } },
    "src/index.ts": edit(project.read("src/index.ts")),
  });
  succeeds(project.node(NOCOPY, "build"));
  return pack(project.folder);
}

const library = packLibrary("1.0.0");
const swapped = packLibrary("2.0.0", (source) => source.replace(/(sport: u16;)(\s+)(dport: u16;)/, "$3$2$1"));

const npm = (project, ...packages) =>
  succeeds(project.run("npm", ["install", "--prefer-offline", "--no-audit", "--no-fund", ...packages]));
const pnpm = (project, ...packages) =>
  succeeds(
    project.node(
      tool("pnpm/bin/pnpm.cjs"),
      "add",
      "--prefer-offline",
      "--store-dir",
      tool(".cache/pnpm"),
      ...packages,
    ),
  );

const BYTES = "Uint8Array.of(0xc3, 0xc9, 0, 53, 0, 10, 0x82, 0x3f, 7, 8, 9)";
const USE = `import { NoCopyError, payloadOf, toPlain, Udp } from "udp-layouts";
const bytes = ${BYTES};
const udp = Udp.view(new DataView(bytes.buffer));
let code = "";
try {
  udp.sport += 65535;
} catch (error) {
  if (error instanceof NoCopyError) code = error.code;
}
udp.checksum = 1;
console.log(udp.dport, toPlain(udp).sport, bytes[7], payloadOf(bytes).join(), code);`;
const USED = "53 50121 1 7,8 range";
const USED_SWAPPED = "50121 53 1 7,8 range";

function consumer(files, options) {
  const config = tsconfig({ lib: ["ES2022", "DOM"], skipLibCheck: false, ...options });
  return new Project({ "package.json": { type: "module" }, "tsconfig.json": config, ...files });
}

test("plain JavaScript uses it, and downloads no compiler", () => {
  const project = consumer({ "main.js": USE });
  npm(project, library);
  assert.is(succeeds(project.node("main.js")), USED);
  assert.not(project.has("node_modules/typescript") || project.has("node_modules/ts-patch"));
});

test("a library that bundles nocopy installs where the tarball is not", () => {
  const project = new Project({
    "package.json": { name: "bundling", version: "1.0.0", type: "module", bundleDependencies: ["nocopy"] },
    "index.js": `export { NoCopyError } from "nocopy";`,
  });
  cpSync(tarball, project.path("nocopy.tgz"));
  npm(project, "./nocopy.tgz");
  project.write({ ".npmignore": "*.tgz" });
  const user = consumer({
    "main.js": `console.log(typeof (await import("bundling/index.js")).NoCopyError);`,
  });
  npm(user, pack(project.folder));
  assert.is(succeeds(user.node("main.js")), "function");
});

test("TypeScript with no plugin uses it under pnpm, with its types", () => {
  const wrong = "// @ts-expect-error\nexport const text: string = udp.dport;";
  const project = consumer({ "src/main.ts": `${USE}\n${wrong}` }, { plugins: undefined });
  pnpm(project, library);
  for (const version of ["4.9", "7"]) {
    succeeds(project.node(join(compilerPackage(version), "bin/tsc"), "--outDir", version));
    assert.is(succeeds(project.node(`${version}/main.js`)), USED);
  }
});

const OWN_VIEW = `import { view } from "nocopy";
import type { UdpHeader } from "udp-layouts";
const udp = view<UdpHeader>(${BYTES});
console.log(udp.dport);`;

for (const [name, install] of Object.entries({ npm, pnpm })) {
  test(`under ${name}, the plugin inlines from its declarations, and survives a change of layout`, () => {
    const project = consumer({ "src/main.ts": USE, "src/own.ts": OWN_VIEW }, { incremental: true });
    install(project, library, tarball, "typescript@6.0.3");
    succeeds(project.node(NOCOPY, "build"));
    assert.match(project.read("dist/main.js"), /getUint16\([^)]*\+ 2\b/);
    assert.not.match(project.read("dist/own.js"), "udp.dport");
    const outputs = () => ["main", "own"].map((file) => succeeds(project.node(`dist/${file}.js`)));
    assert.equal(outputs(), [USED, "53"]);

    install(project, swapped);
    assert.equal(outputs(), [USED_SWAPPED, "53"], "only a layout that the consumer compiled itself stays");
    succeeds(project.node(NOCOPY, "build"));
    assert.equal(outputs(), [USED_SWAPPED, "50121"]);
  });
}

test("under pnpm, inlined code needs no nocopy of the consumer's own", () => {
  const project = consumer({ "src/main.ts": USE });
  pnpm(project, library);
  assert.not(project.has("node_modules/nocopy"));
  succeeds(project.node(createProject({}).path(NOCOPY), "build"));
  assert.match(project.read("dist/main.js"), "getUint16");
  assert.is(succeeds(project.node("dist/main.js")), USED);
});

test("two copies of the runtime, of different versions, work together", () => {
  const project = createProject({
    "tsconfig.json": tsconfig({ lib: ["ES2022", "DOM"] }),
    "src/main.ts": `import { assign, bytesOf, encode, NoCopyError, toPlain, view, type NoCopy, type u8 } from "nocopy";
      import * as library from "udp-layouts";
      interface Outer extends NoCopy<"little"> { kind: u8; udp: library.UdpHeader }
      const theirs = library.Udp.view(${BYTES});
      assign(theirs, { dport: 80 });
      const ours = view<Outer>(encode<Outer>({ kind: 1, udp: theirs }));
      let caught: unknown;
      try { library.Udp.view(new Uint8Array(1)); } catch (error) { caught = error; }
      console.log(
        (NoCopyError as unknown) === library.NoCopyError, caught instanceof NoCopyError, toPlain(theirs).dport,
        library.toPlain(ours).udp.dport, bytesOf(theirs).length, library.Udp.encode(ours.udp)[3],
      );`,
  });
  succeeds(project.run("tar", ["-xzf", library, "-C", "node_modules"]));
  cpSync(project.path("node_modules/package"), project.path("node_modules/udp-layouts"), { recursive: true });
  const inner = "node_modules/udp-layouts/node_modules/nocopy";
  copyPackage(project, inner);
  const manifest = JSON.parse(project.read(`${inner}/package.json`));
  project.write({ [`${inner}/package.json`]: { ...manifest, version: "0.0.1" } });
  succeeds(project.node(NOCOPY, "build"));
  assert.is(succeeds(project.node("dist/main.js")), "false true 80 80 8 80");
});

test.run();
