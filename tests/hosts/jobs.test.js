import { once } from "node:events";
import { createServer } from "node:net";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { Project, until } from "./support/project.js";

test("stopping a job ends a helper that holds its output, though both ignore SIGTERM", async () => {
  const server = createServer();
  await once(server.listen(0, "127.0.0.1"), "listening");
  const stubborn = `process.on("SIGTERM", () => {});`;
  const project = new Project({
    "job.cjs": `${stubborn} require("node:child_process").fork("helper.cjs");`,
    "helper.cjs": `${stubborn} require("node:net").connect(${server.address().port}, "127.0.0.1");`,
  });
  const job = project.start("job.cjs");
  const [helper] = await once(server, "connection");
  server.close();
  assert.not.ok(helper.resume().closed);
  await job.stop();
  await until(
    () => helper.closed,
    () => "the helper still runs",
  ).finally(() => helper.destroy());
});

test.run();
