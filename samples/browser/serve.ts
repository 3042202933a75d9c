// Bundles the compiled page and serves it on localhost. PORT chooses the port; 0 takes any free one.
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";
import { causeOf } from "../command.js";

/** Without `unsafe-eval`: nocopy makes its code at compile time. */
const POLICY = "default-src 'none'; script-src 'self'; style-src 'self'";

const sources = new URL("../../../samples/browser/", import.meta.url);
const entry = fileURLToPath(new URL("main.js", import.meta.url));
const [bundle] = buildSync({ entryPoints: [entry], bundle: true, format: "esm", write: false }).outputFiles;

const files = new Map([
  ["/", { type: "text/html", body: readFileSync(new URL("index.html", sources), "utf8") }],
  ["/style.css", { type: "text/css", body: readFileSync(new URL("style.css", sources), "utf8") }],
  ["/main.js", { type: "text/javascript", body: bundle.text }],
]);

const server = createServer((request, response) => {
  const file = files.get(request.url!.split("?")[0]);
  response.writeHead(file ? 200 : 404, {
    "Content-Type": `${file?.type ?? "text/plain"}; charset=utf-8`,
    "Content-Security-Policy": POLICY,
  });
  response.end(file?.body ?? "Not found");
});

const port = process.env.PORT ?? "8080";
function refuse(error: unknown): void {
  console.error(`browser: cannot listen on port ${port}: ${causeOf(error)}. Set PORT to another.`);
  process.exitCode = 1;
}

try {
  server.on("error", refuse).listen(Number(port), "127.0.0.1", () => {
    console.log(`Open http://127.0.0.1:${(server.address() as AddressInfo).port}/ (Ctrl+C stops the server)`);
  });
} catch (error) {
  refuse(error);
}
