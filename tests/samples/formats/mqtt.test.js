import { bytesOf } from "nocopy";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { mqttPacket, PacketType, ReturnCode } from "../../../build/samples/formats/mqtt.js";
import { encodesBack, file, hasFields, recordsIn, recordsInChunks, survivesDamage, utf8 } from "./support.js";

const RETAINED = { topic: "room/café", payload: utf8("x".repeat(200)) };
const ACCEPTED = ["ConnAck", { sessionPresent: false, returnCode: ReturnCode.Accepted }];

/** What the options in makers/record-mqtt.js call for: each packet's type, body and flags. */
const STREAMS = {
  "clients.mqtt": [
    [
      "Connect",
      {
        clientId: "sensor",
        userName: "guest",
        password: utf8("example"),
        will: { topic: "gone", message: utf8("bye") },
        willQos: 1,
        willRetain: true,
      },
    ],
    ["Publish", { ...RETAINED, packetId: 1 }, { qos: 2, retain: true, isDuplicate: false }],
    ["PubRel", { packetId: 1 }, { qos: 1 }],
    ["Disconnect"],
    ["Connect", { clientId: "lamp", cleanSession: true, will: undefined, userName: undefined }],
    ["Publish", { topic: "light", packetId: 1, payload: utf8("on") }, { qos: 1, retain: false }],
    ["Disconnect"],
    ["Connect", { clientId: "panel", keepAliveSeconds: 5 }],
    [
      "Subscribe",
      {
        packetId: 1,
        subscriptions: [
          { filter: "room/#", qos: 0 },
          { filter: "door/+", qos: 0 },
        ],
      },
    ],
    ["Unsubscribe", { packetId: 2, filters: ["old"] }],
    ["PingReq"],
    ["Disconnect"],
  ],
  "broker.mqtt": [
    ACCEPTED,
    ["PubRec", { packetId: 1 }],
    ["PubComp", { packetId: 1 }],
    ACCEPTED,
    ["PubAck", { packetId: 1 }],
    ACCEPTED,
    ["SubAck", { packetId: 1, granted: [0, 0] }],
    ["Publish", { ...RETAINED, packetId: undefined }, { qos: 0, retain: true }],
    ["UnsubAck", { packetId: 2 }],
    ["PingResp"],
  ],
};

const solvableIn = () => ["type", "protocol", "level", "reserved", "hasWill", "hasUserName", "hasPassword"];

for (const [name, expected] of Object.entries(STREAMS)) {
  const packetBytes = () => recordsIn(mqttPacket, file(name)).map(bytesOf);
  const check = (packets) => {
    assert.equal(
      packets.map(({ type }) => PacketType[type]),
      expected.map(([type]) => type),
    );
    for (const [index, [, body = {}, flags = {}]] of expected.entries()) {
      hasFields(packets[index], flags);
      hasFields(packets[index].body.value, body);
    }
  };

  test(`${name} reads through a Cursor`, () => check(recordsIn(mqttPacket, file(name))));
  test(`${name} reads through a Reader, in small chunks`, async () => {
    for (const size of [1, 2, 3, 7, 64]) check(await recordsInChunks(mqttPacket, file(name), size));
  });
  test(`${name} decodes`, () => check(packetBytes().map((bytes) => mqttPacket.decode(bytes))));
  test(`${name} encodes back`, () => {
    for (const bytes of packetBytes()) encodesBack(mqttPacket, bytes, solvableIn);
  });
  test(`${name} survives damage`, () => {
    for (const bytes of packetBytes()) survivesDamage(mqttPacket, bytes);
  });
}

test.run();
