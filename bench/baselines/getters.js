// A class of getters and unchecked setters over a DataView.

class BigFlow {
  constructor(data, at) {
    this.data = data;
    this.at = at;
  }
  get sport() {
    return this.data.getUint16(this.at + 4);
  }
  set sport(value) {
    this.data.setUint16(this.at + 4, value);
  }
  get dport() {
    return this.data.getUint16(this.at + 6);
  }
  set dport(value) {
    this.data.setUint16(this.at + 6, value);
  }
  get ttl() {
    return this.data.getUint8(this.at + 9);
  }
  set ttl(value) {
    this.data.setUint8(this.at + 9, value);
  }
  get length() {
    return this.data.getUint16(this.at + 10);
  }
  set length(value) {
    this.data.setUint16(this.at + 10, value);
  }
  get source() {
    return this.data.getUint32(this.at + 12);
  }
  set source(value) {
    this.data.setUint32(this.at + 12, value);
  }
}

class LittleFlow {
  constructor(data, at) {
    this.data = data;
    this.at = at;
  }
  get sport() {
    return this.data.getUint16(this.at + 4, true);
  }
  get dport() {
    return this.data.getUint16(this.at + 6, true);
  }
  get ttl() {
    return this.data.getUint8(this.at + 9);
  }
  get length() {
    return this.data.getUint16(this.at + 10, true);
  }
  get source() {
    return this.data.getUint32(this.at + 12, true);
  }
}

export function big({ bytes }) {
  const data = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let sum = 0;
  for (let at = 0, end = bytes.length; at < end; at += 20) {
    const flow = new BigFlow(data, at);
    sum = (sum + flow.sport - flow.dport + flow.ttl + flow.length + flow.source) | 0;
  }
  return sum;
}

export function little({ bytes }) {
  const data = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let sum = 0;
  for (let at = 0, end = bytes.length; at < end; at += 20) {
    const flow = new LittleFlow(data, at);
    sum = (sum + flow.sport - flow.dport + flow.ttl + flow.length + flow.source) | 0;
  }
  return sum;
}

export function write({ bytes, ports, ttls }) {
  const data = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  for (let i = 0, at = 0, end = bytes.length; at < end; i++, at += 20) {
    const flow = new BigFlow(data, at);
    const port = ports[i];
    flow.sport = port;
    flow.dport = port + 1;
    flow.ttl = ttls[i];
    flow.length = port + 2;
    flow.source = port * 3;
  }
  return bytes;
}
