// nocopy/loader, in the project that create-next-app makes.
import { readdirSync } from "node:fs";
import { test } from "uvu";
import * as assert from "uvu/assert";
import {
  BAD_FIELDS,
  header,
  LAYOUT_ERROR,
  OVERRUN_FRAME,
  reportFor,
  SOURCES,
  VERSIONS,
} from "../hosts/support/programs.js";
import { fails, Project, succeeds, until, workspace } from "../hosts/support/project.js";
import { watchesEdits } from "./support/edits.js";
import { PLATFORM_IMPORTS, PLATFORM_SOURCES, platformFor } from "./support/platforms.js";
import { embed, quietProject, template, withoutExtensions } from "./support/templates.js";
import { recipe, tool } from "./support/tools.js";

// The empty template loads no fonts.
const CHOICES =
  "--ts --app --empty --src-dir --no-tailwind --no-eslint --skip-install --disable-git --use-npm --yes";
const TEMPLATE = template(process.execPath, [
  tool("create-next-app/dist/index.js"),
  "app",
  ...CHOICES.split(" "),
]);

const NEXT = "node_modules/next/dist/bin/next";

const CONFIG = recipe("next.config.ts")["next.config.ts"];

const FILES = {
  ...TEMPLATE,
  ...withoutExtensions(SOURCES),
  ...PLATFORM_SOURCES,
  // Next.js would look online for upgrades.
  "next.config.ts": CONFIG.replace("= {", "= { experimental: { agentUpgrade: false },"),
  "package.json": { ...JSON.parse(TEMPLATE["package.json"]), imports: PLATFORM_IMPORTS },
  "src/copy.ts":
    "export const copy = (pair: { lo: number; hi: number }) => JSON.stringify(Object.values({ ...pair }));",
  "src/app/page.tsx": `import { view } from "nocopy";
    import type { Renamed } from "@/alias";
    import { bytes } from "@/bytes";
    import { copy } from "@/copy";
    import { platform } from "@/platform";
    import { report } from "@/report";
    import { Client } from "./client";
    export default function Home() {
      return <main>
        <p id="report">{report()}</p>
        <p id="server">{view<Renamed>(bytes).b}</p>
        <p id="platform">{platform}</p>
        <p id="copy">{copy({ lo: 0, hi: 0 })}</p>
        <Client />
      </main>;
    }`,
  // Without its directive in first place, a component cannot have state.
  "src/app/client.tsx": `"use client";
    import { sizeOf, view } from "nocopy";
    import { useState } from "react";
    import type { Renamed } from "@/alias";
    import { bytes } from "@/bytes";
    import { platform } from "@/platform";
    export function Client() {
      const [b] = useState(view<Renamed>(bytes).b);
      return <p id="client" title={platform} lang={\`header of \${sizeOf<Renamed>()}\`}>{b}</p>;
    }`,
};

/** No file that was there before imports it, yet it changes what src/copy.ts has to compile to. */
const NEW_PAGE = {
  "src/app/new/page.tsx": `import { view, type NoCopy, type u8 } from "nocopy";
    import { copy } from "@/copy";
    interface Pair extends NoCopy<"big"> { lo: u8; hi: u8 }
    export default function Page() { return <p id="copy">{copy(view<Pair>(new Uint8Array([1, 2])))}</p>; }`,
};

const OVERRUN = {
  "src/app/overrun/page.tsx": `import { overrun } from "@/report"; export default function Page() { return overrun(); }`,
};

function create(typescript) {
  const linked = ["@types/node", "@types/react", "@types/react-dom"];
  return embed(quietProject(FILES, { typescript, linked }), ["next", "react", "react-dom"]);
}

const textOf = (html, id) => new RegExp(`<p id="${id}"[^>]*>(.*?)</p>`).exec(html)?.[1];

/** What `report()` gave, if the two components read the same. */
function reportIn(html) {
  const [report, server, client] = ["report", "server", "client"].map((id) => textOf(html, id));
  return server === client && report?.startsWith(`${server} `) ? report : `${report}, ${server}, ${client}`;
}

function browserCode(project) {
  const names = readdirSync(project.path(".next/static"), { recursive: true });
  return names
    .flatMap((name) => (name.endsWith(".js") ? project.read(`.next/static/${name}`) : []))
    .join("\n");
}

for (const [name, flags, cache, typescript] of [
  ["Turbopack", [], "turbopack", "5.9"],
  ["webpack", ["--webpack"], "webpack", "7"],
]) {
  test(`next build with ${name} compiles for the server and the browser, and its cache stays fresh`, () => {
    const project = create(typescript);
    const page = (path = "index") => project.read(`.next/server/app/${path}.html`);
    succeeds(project.node(NEXT, "build", ...flags));
    assert.is(reportIn(page()), reportFor(VERSIONS[0]));
    assert.is(textOf(page(), "platform"), platformFor("node"));
    assert.ok(browserCode(project).includes(platformFor("browser")));
    assert.ok(project.has(`.next/cache/${cache}`));

    succeeds(project.write({ "src/header.ts": header(VERSIONS[2].fields) }).node(NEXT, "build", ...flags));
    assert.is(reportIn(page()), reportFor(VERSIONS[2]));
    assert.ok(browserCode(project).includes("header of 3"));

    fails(project.write({ "src/header.ts": header(BAD_FIELDS) }).node(NEXT, "build", ...flags), LAYOUT_ERROR);
  });
}

function startServer(project) {
  const job = project.start(NEXT, "dev", "--hostname", "127.0.0.1", "--port", "0");
  const address = () => /http:\/\/127\.0\.0\.1:\d+/.exec(job.output)?.[0];
  const get = async (path) => (
    await until(address, () => job.output),
    (await fetch(address() + path)).text()
  );
  return { job, get };
}

test("next dev follows edits of a layout and a new page, and shows the user's line", async () => {
  const project = create("7").write(OVERRUN);
  const { job, get } = startServer(project);
  try {
    // An error is printed once a page is asked for.
    const visits = setInterval(() => get("/").catch(() => {}), 1000);
    await watchesEdits(project, job, async () => reportIn(await get("/"))).finally(() =>
      clearInterval(visits),
    );
    await get("/overrun");
    await until(
      () => OVERRUN_FRAME.test(job.output),
      () => job.output,
    );
    project.write(NEW_PAGE);
    let copied;
    await until(
      async () => (copied = textOf(await get("/new"), "copy")) === "[1,2]",
      () => `${copied}\n${job.output}`,
    );
  } finally {
    await job.stop();
  }
});

test("types from outside Turbopack's root are refused only in a file with layouts", async () => {
  const other = new Project({ "types.ts": "export type Text = string;" });
  const page = (
    imports,
    text,
  ) => `import type { Text } from ${JSON.stringify(other.path("types"))}; ${imports}
    export default function Page() { const text: Text = ${text}; return <p id="text">{text}</p>; }`;
  const project = create("7").write({
    "src/app/plain/page.tsx": page("", '"plain"'),
    "src/app/sized/page.tsx": page(`import { sizeOf, type u16 } from "nocopy";`, "String(sizeOf<u16>())"),
  });
  const { job, get } = startServer(project);
  try {
    assert.is(textOf(await get("/plain"), "text"), "plain", job.output);
    assert.match(await get("/sized"), /nocopy\(turbopack-root\): .*types\.ts/);
  } finally {
    await job.stop();
  }
  const root = `turbopack: { root: ${JSON.stringify(workspace)},`;
  project.write({ "next.config.ts": FILES["next.config.ts"].replace("turbopack: {", root) });
  const wider = startServer(project);
  assert.is(textOf(await wider.get("/sized").finally(wider.job.stop), "text"), "2", wider.job.output);
});

test.run();
