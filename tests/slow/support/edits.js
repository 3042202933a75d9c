// The edits that every rebuilding host has to follow.
import { setTimeout as delay } from "node:timers/promises";
import * as assert from "uvu/assert";
import { BAD_FIELDS, header, LAYOUT_ERROR, reportFor, VERSIONS } from "../../hosts/support/programs.js";
import { until } from "../../hosts/support/project.js";

/** Three changes of layout in a row. `rebuild` gives what the program reports after it. */
export async function followsEdits(project, rebuild, file = "src/header.ts") {
  for (const version of VERSIONS) {
    if (version !== VERSIONS[0]) project.write({ [file]: header(version.fields) });
    assert.is(await rebuild(), reportFor(version), version.fields);
  }
}

/** Changes the layout's file, and its declarations, but no layout. */
export function editElsewhere(project, file = "src/header.ts") {
  project.write({ [file]: header(VERSIONS.at(-1).fields, "// A remark.\nexport type Unrelated = string;") });
}

/** A watcher may start to watch only after it has reported. */
export const untilWatching = () => delay(500);

/** Waits until `read` gives what a version reports. */
export async function reaches(version, job, read) {
  let last;
  await until(
    async () => (last = await read(job)) === reportFor(version),
    () => `'${version.fields}' reads as ${last}\n${job.output}`,
  );
}

/** The same edits under a watcher, then an error and its repair. `read` gives what the output now reports. */
export async function watchesEdits(project, job, read, { showsErrors = true } = {}) {
  await reaches(VERSIONS[0], job, read);
  await untilWatching();
  for (const version of VERSIONS.slice(1)) {
    project.write({ "src/header.ts": header(version.fields) });
    await reaches(version, job, read);
  }
  if (!showsErrors) return;
  project.write({ "src/header.ts": header(BAD_FIELDS) });
  await until(
    () => LAYOUT_ERROR.test(job.output),
    () => job.output,
  );
  await untilWatching();
  project.write({ "src/header.ts": header(VERSIONS[1].fields) });
  await reaches(VERSIONS[1], job, read);
}

/** Starts a watcher that saves `second` at the moment when it has read `first`. */
function startWithEditor(project, node, args, first, second) {
  project.write({
    "editor.cjs": `const fs = require("node:fs"), { readFileSync } = fs;
      fs.readFileSync = (path, ...rest) => {
        const content = readFileSync(path, ...rest);
        if (String(content) === ${JSON.stringify(header(first.fields))})
          fs.writeFileSync(path, ${JSON.stringify(header(second.fields))});
        return content;
      };`,
  });
  return project.startOn(node, "--require", "./editor.cjs", ...args);
}

/** Saves a second edit while the watcher builds the first. */
export async function watchesEditDuringBuild(project, args, read, node = process.execPath) {
  const job = startWithEditor(project, node, args, VERSIONS[1], VERSIONS[2]);
  try {
    await reaches(VERSIONS[0], job, read);
    await untilWatching();
    project.write({ "src/header.ts": header(VERSIONS[1].fields) });
    await reaches(VERSIONS[2], job, read);
  } finally {
    await job.stop();
  }
}

/** Saves an edit during the first build, when some watchers do not watch yet. */
export async function watchesEditDuringFirstBuild(project, args, read, node = process.execPath) {
  const job = startWithEditor(project, node, args, VERSIONS[0], VERSIONS[1]);
  await reaches(VERSIONS[1], job, read).finally(job.stop);
}
