// Records the frames that a client and a server of the `ws` package send each other on loopback.
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { gzipSync } from "node:zlib";

const { WebSocket, WebSocketServer } = createRequire(import.meta.url)("ws");

const server = new WebSocketServer({ host: "127.0.0.1", port: 0 });
await once(server, "listening");
const client = new WebSocket(`ws://127.0.0.1:${server.address().port}`);
const sent = { client: [], server: [] };
const [[peer, request], [response]] = await Promise.all([
  once(server, "connection"),
  once(client, "upgrade"),
  once(client, "open"),
]);
// The bytes are copied first, because `ws` unmasks them in place.
request.socket.prependListener("data", (bytes) => sent.client.push(Buffer.from(bytes)));
response.socket.prependListener("data", (bytes) => sent.server.push(Buffer.from(bytes)));

for (const side of [client, peer]) {
  side.send("hé", { fin: false });
  side.send("llo");
  for (const size of [0, 125, 126, 65535, 65536]) side.send(Buffer.alloc(size, 7));
}
client.ping("there?");
await once(client, "pong");
client.close(1000, "done");
await once(client, "close");
server.close();
for (const [side, chunks] of Object.entries(sent)) {
  writeFileSync(`${side}.websocket.gz`, gzipSync(Buffer.concat(chunks)));
}
