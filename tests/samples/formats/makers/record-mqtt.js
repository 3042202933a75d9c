// Records what mosquitto and its clients send each other, through a relay on loopback.
import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { rmSync, writeFileSync } from "node:fs";
import { connect, createServer } from "node:net";
import { promisify } from "node:util";

async function listen(server) {
  await once(server.listen(0, "127.0.0.1"), "listening");
  return server.address().port;
}

const spare = createServer();
const brokerPort = await listen(spare);
spare.close();
writeFileSync("broker.conf", `listener ${brokerPort} 127.0.0.1\nallow_anonymous true\n`);
const broker = spawn("mosquitto", ["-c", "broker.conf"]);
await new Promise((resolve) => broker.stderr.on("data", (text) => /running/.test(text) && resolve()));
rmSync("broker.conf");

const sent = { clients: [], broker: [] };
const relay = createServer((client) => {
  const upstream = connect(brokerPort, "127.0.0.1");
  client.on("data", (bytes) => sent.clients.push(bytes)).pipe(upstream);
  upstream.on("data", (bytes) => sent.broker.push(bytes)).pipe(client);
});
const address = `-h 127.0.0.1 -p ${await listen(relay)} -V mqttv311`;
const run = (tool, options) => promisify(execFile)(tool, `${address} ${options}`.split(" "));

await run(
  "mosquitto_pub",
  "-i sensor -u guest -P example --will-topic gone --will-payload bye --will-qos 1 --will-retain" +
    ` -t room/café -q 2 -r -m ${"x".repeat(200)}`,
);
await run("mosquitto_pub", "-i lamp -t light -q 1 -m on");
// It waits long enough to send one ping, and then gives up with status 27.
await run("mosquitto_sub", "-i panel -k 5 -t room/# -t door/+ -U old -W 7").catch((error) => {
  if (error.code !== 27) throw error;
});
relay.close();
broker.kill();
for (const [side, chunks] of Object.entries(sent)) writeFileSync(`${side}.mqtt`, Buffer.concat(chunks));
