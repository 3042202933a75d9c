// What the plugin adds to a full build, and how that grows with the number of layouts. The time added is a
// small difference of two large times, so it is noisy.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { figure } from "../runner/format.js";
import { OUTPUT, TSPC } from "../runner/paths.js";
import { median } from "../runner/ratios.js";
import { FILES, VIEW_FILES, writeProject } from "./project.js";

const percent = (share) => `${(share * 100).toFixed(1)}%`;

function secondsToBuild(configuration) {
  const start = performance.now();
  execFileSync(process.execPath, [TSPC, "-p", configuration], { stdio: ["ignore", 2, 2] });
  return (performance.now() - start) / 1000;
}

function timeProject(layoutsPerFile, rounds) {
  const folder = `${OUTPUT}/project-${layoutsPerFile}`;
  const [plain, plugin] = writeProject(folder, layoutsPerFile);
  // The first build creates the output files, which later ones only overwrite.
  if (rounds > 1) [plain, plugin].forEach(secondsToBuild);
  const pairs = Array.from({ length: rounds }, () => [secondsToBuild(plain), secondsToBuild(plugin)]);
  if (!readFileSync(`${folder}/plugin/file0.js`, "utf8").includes(".getUint8(")) {
    throw new Error(`The plugin did not transform ${folder}/src/file0.ts`);
  }
  return {
    plain: median(pairs.map(([without]) => without)),
    added: median(pairs.map(([without, withPlugin]) => withPlugin - without)),
    shares: pairs.map(([without, withPlugin]) => withPlugin / without - 1),
  };
}

export function measureBuildTime(rounds) {
  const few = timeProject(1, rounds);
  const many = timeProject(10, Math.ceil(rounds / 2));
  const share = median(few.shares);
  const range = `${percent(Math.min(...few.shares))} to ${percent(Math.max(...few.shares))}`;
  const growth = few.added > 0 ? `${figure(many.added / few.added)} ×` : "lost in noise";
  return [
    {
      title: `Build time added, ${FILES.toLocaleString("en")} files, ${VIEW_FILES} with a layout`,
      measured: `${percent(share)} (${range}) of ${figure(few.plain)} s`,
      target: "at most 10%",
      isMet: share <= 0.1,
      headline: ["Time added to `tspc`, a layout in every tenth file", percent(share), "10%"],
    },
    {
      title: "Build time added by ten times the layouts",
      measured: `${growth}: ${many.added.toFixed(2)} s against ${few.added.toFixed(2)} s`,
      target: "at most 10 ×",
      isMet: few.added > 0 && many.added <= 10 * few.added,
    },
  ];
}
