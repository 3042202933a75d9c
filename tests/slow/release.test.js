// Holds today's version to each release: its programs, its compiled libraries, its names and its bytes.
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { succeeds } from "../hosts/support/project.js";
import { needing, root } from "../support/paths.js";
import { compileGroups, groupsFor, loadGroups } from "./release/layouts.js";
import { buildConsumer, buildLibrary, SYSTEMS } from "./release/library.js";
import { BEHAVIOUR, compileTests, failuresIn } from "./release/own-tests.js";
import { buildPackage, command, hasCommit, manifestOf, projectWith } from "./release/packages.js";
import { RELEASES } from "./release/releases.js";
import {
  checkBuffers,
  checkInversionLists,
  checkRecords,
  checkVectors,
  identitiesOf,
} from "./release/stored.js";

/** Makes a value when a test first asks, so that a failure there fails only the tests that need it. */
function lazy(make) {
  let value;
  return () => (value ??= make());
}

function namesOf(folder) {
  const project = projectWith(folder, {});
  for (const name of Object.keys(manifestOf(folder).dependencies))
    project.link(name, join(root, "node_modules", name));
  const script = fileURLToPath(new URL("release/surface.js", import.meta.url));
  const flags = [[], ["layout"]].flatMap((words) => {
    const help = command(folder, project, ...words, "--help");
    return help
      .match(/(?<![\w-])--?[a-z]\w*|(?<=^ {2})[a-z]+(?= [[A-Z])/gm)
      .map((word) => ["nocopy", ...words, word].join(" "));
  });
  return [...JSON.parse(succeeds(project.node(script))), ...flags];
}

for (const release of RELEASES) {
  const run = needing(test, `commit ${release.commit.slice(0, 7)}`, hasCommit(release.commit));
  const holds = (title, check) => run(`${release.name}: ${title}`, check);
  const released = lazy(() => buildPackage(release.commit));

  const asCompiled = lazy(() =>
    failuresIn(compileTests(release, released()), [...BEHAVIOUR, "tests/samples"]),
  );
  const recompiled = lazy(() => compileTests(release, root));
  const asRecompiled = lazy(() => failuresIn(recompiled(), [...BEHAVIOUR, "tests/io"]));
  const assertOnlyCorrected = (failures) => {
    const others = failures.filter(({ name }) => !Object.hasOwn(release.corrected, name));
    assert.ok(others.length === 0, [...new Set(others.map(({ report }) => report))].join("\n"));
  };

  holds("the tests and samples that it compiled pass on today's runtime", () => {
    assertOnlyCorrected(asCompiled());
  });

  holds(
    "its tests type-check against today's declarations, and pass when today's plugin compiles them",
    () => {
      assertOnlyCorrected(asRecompiled());
    },
  );

  holds("only tests that fail are listed as corrected", () => {
    const failing = new Set([...asCompiled(), ...asRecompiled()].map(({ name }) => name));
    assert.equal(
      Object.keys(release.corrected).filter((name) => !failing.has(name)),
      [],
    );
  });

  const library = lazy(() => buildLibrary(released()));

  holds("a library that it compiled works on today's runtime, with no plugin", () => {
    const { build, output } = buildConsumer(library(), {});
    succeeds(build);
    for (const system in SYSTEMS) assert.is(output("user", system), "used");
  });

  for (const hasOwnRuntime of [false, true]) {
    const runtime = `${hasOwnRuntime ? "its own" : "today's"} runtime`;
    const consumers = [true, false].map((inline) => {
      const consumer = lazy(() =>
        buildConsumer(library(), { runtime: hasOwnRuntime && released(), plugin: { inline } }),
      );
      holds(
        `today's plugin consumes a library that it compiled, on ${runtime}, with inlining ${inline ? "on" : "off"}`,
        () => {
          const { output } = consumer();
          for (const system in SYSTEMS) {
            assert.is(output("user", system), "used");
            assert.equal(JSON.parse(output("compiled-user", system)), { here: inline ? 0 : 4, inLibrary: 0 });
          }
        },
      );
      return consumer;
    });

    holds(`the types of a library that it compiled, on ${runtime}, fit today's functions`, () => {
      for (const consumer of consumers) succeeds(consumer().build);
    });
  }

  const layouts = lazy(async () => {
    const groups = await groupsFor(released());
    const compiled = compileGroups(released(), groups);
    return {
      groups,
      old: await loadGroups(compiled, released(), groups),
      oldOnToday: await loadGroups(compiled, root, groups),
      today: await loadGroups(compileGroups(root, groups), root, groups),
    };
  });

  holds("its layouts keep their identities, so inlined code still hits", async () => {
    const { groups, old, today } = await layouts();
    for (const { name, cases } of groups) {
      const expected = identitiesOf(cases, old[name], old[name]);
      assert.ok(expected.length > cases.length * 0.9);
      assert.equal(identitiesOf(cases, old[name], today[name]), expected);
    }
  });

  holds("records that it stored open whole, and encode to the same bytes", async () => {
    const { groups, old, today } = await layouts();
    for (const { name, cases } of groups) checkRecords(cases, old[name], today[name]);
  });

  holds("layouts that it compiled read and write the same bytes on today's runtime", async () => {
    const { groups, old, oldOnToday } = await layouts();
    for (const { name, cases } of groups) checkRecords(cases, old[name], oldOnToday[name]);
    checkVectors(old.listed, oldOnToday.listed);
    checkBuffers(old.listed, oldOnToday.listed);
  });

  const collections = {
    vectors: checkVectors,
    "inversion lists": checkInversionLists,
    buffers: checkBuffers,
  };
  for (const [kind, check] of Object.entries(collections)) {
    holds(`${kind} that it stored open whole, and encode to the same bytes`, async () => {
      const { old, today } = await layouts();
      check(old.listed, today.listed);
    });
  }

  holds("every entry, export, member and flag is still there", () => {
    const [expected, found] = [namesOf(released()), new Set(namesOf(root))];
    const eachKind = [
      "import nocopy: function $share",
      ".cts nocopy/io: Reader#skip",
      "nocopy layout --json",
    ];
    assert.equal(
      eachKind.filter((name) => !expected.includes(name)),
      [],
    );
    assert.equal(
      expected.filter((name) => !found.has(name)),
      [],
    );
  });
}

test.run();
