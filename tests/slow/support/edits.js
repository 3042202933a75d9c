// The edits that every rebuilding host has to follow.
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

/** The same edits under a watcher, then an error and its repair. `read` gives what the output now reports. */
export async function watchesEdits(project, job, read, { showsErrors = true } = {}) {
  const reaches = async (version) => {
    let last;
    await until(
      async () => (last = await read()) === reportFor(version),
      () => `'${version.fields}' reads as ${last}\n${job.output}`,
    );
  };
  for (const version of VERSIONS) {
    if (version !== VERSIONS[0]) project.write({ "src/header.ts": header(version.fields) });
    await reaches(version);
  }
  if (!showsErrors) return;
  project.write({ "src/header.ts": header(BAD_FIELDS) });
  await until(
    () => LAYOUT_ERROR.test(job.output),
    () => job.output,
  );
  // A watcher may start to watch only after it has reported.
  await new Promise((resolve) => setTimeout(resolve, 500));
  project.write({ "src/header.ts": header(VERSIONS[1].fields) });
  await reaches(VERSIONS[1]);
}
