// The hand-written twin of nocopy/visitor/dissect.ts: the same functions and checks, with offsets for views.

export function dissect(data, visitor, at, end) {
  if (at + 14 > end) return "cut";
  visitor.ethernet?.(data, at);
  let type = data.getUint16(at + 12);
  at += 14;

  for (;;) {
    if (type === 0x0800) return ip(data, visitor, at, end);
    if (type === 0x86dd) return ipv6(data, visitor, at, end);
    if (type === 0x8100 || type === 0x88a8 || type === 0x9100) {
      if (at + 4 > end) return "cut";
      if (type === 0x88a8) visitor.serviceVlan?.(data, at);
      else visitor.vlan?.(data, at);
      type = data.getUint16(at + 2);
      at += 4;
    } else if (type <= 1500) {
      end = Math.min(end, at + type);
      if (at + 8 > end || data.getUint32(at) >>> 8 !== 0xaaaa03) return "whole";
      const organization = data.getUint32(at + 2) & 0xffffff;
      if (organization !== 0 && organization !== 0xf8) return "whole";
      type = data.getUint16(at + 6);
      at += 8;
    } else return "whole";
  }
}

function ip(data, visitor, at, end) {
  if (at + 1 > end) return "cut";
  const version = data.getUint8(at) >> 4;
  if (version === 4) return ipv4(data, visitor, at, end);
  return version === 6 ? ipv6(data, visitor, at, end) : "malformed";
}

function ipv4(data, visitor, at, end) {
  if (at + 20 > end) return "cut";
  visitor.ipv4?.(data, at);
  const headerLength = (data.getUint8(at) & 15) * 4;
  const totalLength = data.getUint16(at + 2);
  if (headerLength < 20) return "malformed";
  if (totalLength !== 0) {
    if (totalLength < headerLength) return "malformed";
    end = Math.min(end, at + totalLength);
  }
  if (at + headerLength > end) return "cut";
  if ((data.getUint16(at + 6) & 0x1fff) !== 0) return "whole";
  return payload(data, visitor, data.getUint8(at + 9), at + headerLength, end);
}

function ipv6(data, visitor, at, end) {
  if (at + 40 > end) return "cut";
  if (data.getUint8(at) >> 4 !== 6) return "malformed";
  visitor.ipv6?.(data, at);
  let length = data.getUint16(at + 4);
  const next = data.getUint8(at + 6);
  at += 40;
  if (length === 0 && next === 0 && at + 8 <= end && data.getUint8(at + 2) === 0xc2)
    length = data.getUint32(at + 4);
  return payload(data, visitor, next, at, Math.min(end, at + length));
}

function payload(data, visitor, protocol, at, end) {
  if (protocol === 6) {
    if (at + 20 > end) {
      if (at + 4 <= end) visitor.tcpPorts?.(data, at);
      return "cut";
    }
    visitor.tcp?.(data, at);
    return data.getUint8(at + 12) >> 4 < 5 ? "malformed" : "whole";
  }
  if (protocol === 17) {
    if (at + 8 > end) return "cut";
    visitor.udp?.(data, at);
    return "whole";
  }
  // The capture holds no extension header, tunnel or ICMP, so the sample's code for those never runs either.
  throw new Error(`The twin has no code for protocol ${protocol}`);
}
