// The browser sample, and the behaviour tests that need nothing of Node, in real Chromium.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { delimiter, join } from "node:path";
import { buildSync } from "esbuild";
import { chromium } from "playwright-core";
import { test as anyTest } from "uvu";
import * as assert from "uvu/assert";
import { big, little } from "../samples/blocks.js";
import { bytes, capture, ethernet, ipv4, ipv6, tcp, udp, vlan } from "../samples/frames.js";
import { needing, root } from "../support/paths.js";
import { assertAllPassed, behaviourTests } from "./engines/behaviour-tests.js";

const executablePath =
  process.env.CHROMIUM ??
  process.env.PATH.split(delimiter)
    .flatMap((folder) => ["chromium", "chromium-browser", "google-chrome"].map((name) => join(folder, name)))
    .find(existsSync);
const test = needing(anyTest, "Chromium", executablePath !== undefined);

/** Bundles each compiled test as it is asked for, on a page that is isolated so that it may share memory. */
const testServer = createServer((request, response) => {
  const path = request.url.slice(1);
  response.setHeader("Cross-Origin-Opener-Policy", "same-origin");
  response.setHeader("Cross-Origin-Embedder-Policy", "require-corp");
  response.setHeader("Content-Security-Policy", "default-src 'self' 'wasm-unsafe-eval'");
  if (behaviourTests.includes(`${path}.js`)) {
    response.setHeader("Content-Type", "text/html").end(`<script type="module" src="/${path}.js"></script>`);
  } else if (/^build\/[\w/-]+(\.test)?\.js$/.test(path)) {
    const options = {
      entryPoints: [join(root, path)],
      bundle: true,
      format: "esm",
      external: ["node:*"],
      write: false,
    };
    response.setHeader("Content-Type", "text/javascript").end(buildSync(options).outputFiles[0].text);
  } else response.writeHead(404).end();
});

let browser, sample, sampleUrl;

anyTest.before(async () => {
  if (!executablePath) return;
  sample = spawn(process.execPath, [join(root, "build/samples/browser/serve.js")], {
    env: { ...process.env, PORT: "0" },
    stdio: ["ignore", "pipe", "inherit"],
  });
  const [firstOutput] = await Promise.race([once(sample.stdout, "data"), once(sample, "exit")]);
  [sampleUrl] = /http:\S+/.exec(firstOutput);
  await once(testServer.listen(0, "127.0.0.1"), "listening");
  browser = await chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
});

anyTest.after(async () => {
  sample?.kill();
  await browser?.close();
  testServer.close();
});

/** A test on a fresh copy of the sample, which must log no error: a breach of its policy would be one. */
function pageTest(name, body) {
  test(name, async () => {
    const page = await browser.newPage();
    const errors = [];
    page.on("pageerror", (error) => errors.push(error.message));
    page.on("console", (message) => message.type() === "error" && errors.push(message.text()));
    const response = await page.goto(sampleUrl);
    await showsStatus(page, "Example: 5 packets");
    await body(page, response);
    await page.close();
    assert.equal(errors, []);
  });
}

const showsStatus = (page, text) => page.locator("#status").getByText(text, { exact: true }).waitFor();
const choose = (page, name, buffer) => page.setInputFiles("#file", { name, mimeType: "", buffer });
const field = (page, name) => page.locator(".field").filter({ has: page.getByText(name, { exact: true }) });
const litBytes = async (page) => (await page.locator(".byte.lit").allTextContents()).join("");

async function drop(page, name, buffer) {
  const dataTransfer = await page.evaluateHandle(
    ([name, contents]) => {
      const transfer = new globalThis.DataTransfer();
      transfer.items.add(new File([Uint8Array.from(contents)], name));
      return transfer;
    },
    [name, [...buffer]],
  );
  await page.dispatchEvent("main", "drop", { dataTransfer });
}

const datagram = ethernet(0x0800, ipv4(17, udp(), { options: "94040000" }));
const segment = ethernet(0x8100, vlan(0x123, 0x86dd, ipv6(6, tcp())));

pageTest("the page works under a policy that forbids eval", async (page, response) => {
  assert.is(
    response.headers()["content-security-policy"],
    "default-src 'none'; script-src 'self'; style-src 'self'",
  );
  assert.is(await page.locator("#packets tr").count(), 5);
  assert.is(await field(page, "destinationPort").innerText(), "destinationPort\nu16\n53 (0x35)");
});

pageTest("a dropped capture is listed, and a field lights up its bytes", async (page) => {
  await drop(page, "two.pcap", capture([datagram, segment], { big: true }));
  await showsStatus(page, "two.pcap: 2 packets");
  assert.equal(await page.locator("#packets td:nth-child(5)").allTextContents(), ["UDP", "TCP"]);
  await field(page, "sourcePort").hover();
  assert.is(await litBytes(page), "c3c9");

  await page.locator("#packets tr").nth(1).click();
  for (const [name, hex] of Object.entries({
    priority: "a1",
    id: "a123",
    trafficClass: "6ab1",
    flowLabel: "b12345",
    sequence: "fedcba98",
    flags: "5112",
  })) {
    await field(page, name).hover();
    assert.is(await litBytes(page), hex, name);
  }
  assert.match(await field(page, "trafficClass").innerText(), /171 \(0xab\)\n\.{4} 1010 1011 \.{4}$/);
});

pageTest("a pcapng file is listed too", async (page) => {
  const sections = [
    little.section(),
    little.device(),
    little.enhanced(datagram),
    big.section(),
    big.device(),
    big.simple(segment),
  ];
  await choose(page, "two.pcapng", bytes(...sections));
  await showsStatus(page, "two.pcapng: 2 packets");
  assert.equal(await page.locator("#packets td:nth-child(2)").allTextContents(), [
    "2023-11-14 22:13:20.000005",
    "",
  ]);
  assert.equal(await page.locator("h2 > span").allTextContents(), [
    " · 14 bytes at 0",
    " · 20 bytes at 14",
    " · 8 bytes at 38",
  ]);
  await field(page, "sourcePort").hover();
  assert.is(await litBytes(page), "c3c9");
});

pageTest("a byte lights up its fields, and the keyboard works too", async (page) => {
  await choose(page, "two.pcap", capture([datagram, segment]));
  await showsStatus(page, "two.pcap: 2 packets");
  await page.locator(".byte").nth(14).hover();
  assert.equal(await page.locator(".field.lit > :first-child").allTextContents(), ["version", "headerWords"]);

  await page.mouse.move(0, 0);
  await page.locator("#packets tr").first().focus();
  await page.keyboard.press("ArrowDown");
  await page.keyboard.press("Tab");
  assert.is(await page.locator("h2").count(), 4);
  assert.is(await litBytes(page), "020000000002");
});

pageTest("a long capture comes a page at a time, and gives way to the next file", async (page) => {
  await choose(page, "long.pcap", capture(Array(1001).fill(datagram)));
  await showsStatus(page, "long.pcap: the first 500 packets");
  await page.click("#more");
  await showsStatus(page, "long.pcap: the first 1000 packets");
  await choose(page, "one.pcap", capture([segment]));
  await showsStatus(page, "one.pcap: 1 packet");
  assert.equal([await page.locator("#packets tr").count(), await page.isVisible("#more")], [1, false]);
});

pageTest("a cut or foreign file says why, and its name stays text", async (page) => {
  await choose(page, "cut.pcap", capture([datagram, segment]).subarray(0, -1));
  await showsStatus(page, "cut.pcap: 1 packet");
  assert.match(await page.innerText("#problem"), /^cut\.pcap: the file is cut short, inside packet 2/);
  await drop(page, "<img src=x>", bytes("1f8b0800 00000000"));
  await showsStatus(page, "<img src=x>: 0 packets");
  assert.match(await page.innerText("#problem"), /^<img src=x>: the file is compressed with gzip/);
  assert.is(await page.locator("img, .byte").count(), 0);
});

const portable = behaviourTests.filter(
  (file) => !readFileSync(join(root, file), "utf8").includes('from "node:'),
);

test("the tests of shared and resizable memory are among those that run here", () => {
  assert.is(portable.filter((file) => file.endsWith("/memory.test.js")).length, 2);
});

for (const file of portable) {
  test(`Chromium: ${file}`, async () => {
    const page = await browser.newPage();
    let output = "";
    page.on("console", (message) => (output += `${message.text()}\n`));
    page.on("pageerror", (error) => (output += `${error.stack}\n`));
    const finished = page.waitForEvent("console", {
      predicate: (message) => message.text().includes("Duration:"),
      timeout: 120_000,
    });
    await page.goto(`http://127.0.0.1:${testServer.address().port}/${file.slice(0, -".js".length)}`);
    await finished.catch((error) => (output += error.message));
    await page.close();
    // eslint-disable-next-line no-control-regex -- uvu colours its output in a browser
    assertAllPassed(output.replace(/\x1b\[\d+m/g, ""));
  });
}

anyTest.run();
