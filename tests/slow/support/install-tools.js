// Installs the pinned tools, unless they are there already.
import { execSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

for (const folder of ["../tools", "../tools/kaitai"]) {
  process.chdir(fileURLToPath(new URL(folder, import.meta.url)));
  const lock = readFileSync("package-lock.json", "utf8");
  const stamp = "node_modules/.installed";
  if (!existsSync(stamp) || readFileSync(stamp, "utf8") !== lock) {
    execSync("npm ci --include=dev --no-audit --no-fund", { stdio: ["ignore", 2, 2] });
    writeFileSync(stamp, lock);
  }
}
