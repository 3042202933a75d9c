// Builds the package into dist/. Everything goes to stderr, so `npm pack --json` stays parseable.
import { execSync, spawnSync } from "node:child_process";
import { chmodSync, existsSync, mkdirSync, rmSync, writeFileSync } from "node:fs";
import { posix } from "node:path";
import { fileURLToPath } from "node:url";

// npm 10 runs `prepare` for `npm pack --ignore-scripts` too, which would take dist/ away from running tests.
const { npm_lifecycle_event: event, npm_config_ignore_scripts: ignoresScripts } = process.env;
if (event === "prepare" && ignoresScripts === "true") process.exit(0);

process.chdir(fileURLToPath(new URL("..", import.meta.url)));
// An install from a folder, such as that of samples/library, runs `prepare` with no dev dependencies.
if (!existsSync("node_modules/typescript")) {
  execSync("npm ci --include=dev --ignore-scripts --no-audit --no-fund --global=false", {
    stdio: ["ignore", 2, 2],
  });
}
rmSync("dist", { recursive: true, force: true });

for (const project of ["runtime/tsconfig.json", "runtime/tsconfig.cjs.json", "transformer/tsconfig.json"]) {
  const { status } = spawnSync(process.execPath, ["node_modules/typescript/lib/tsc.js", "-p", project], {
    stdio: ["ignore", 2, 2],
  });
  if (status !== 0) process.exit(1);
}

const manifest = { type: "commonjs", sideEffects: ["./transformer/hosts/node/register.js"] };
writeFileSync("dist/cjs/package.json", `${JSON.stringify(manifest)}\n`);
chmodSync("dist/cjs/transformer/hosts/cli/main.js", 0o755);

// The ESM declarations forward to the CommonJS ones, so a type is the same type in both module systems.
for (const entry of ["runtime", "runtime/collections", "runtime/io"]) {
  const folder = `dist/esm/${entry}`;
  mkdirSync(folder, { recursive: true });
  const target = posix.relative(folder, `dist/cjs/${entry}/index.js`);
  writeFileSync(`${folder}/index.d.ts`, `export * from "${target}";\n`);
}
writeFileSync("dist/.built", "");
