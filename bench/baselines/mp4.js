// The twin of nocopy/mp4.ts. It checks that each box lies in its parent, and each table in its box.

function check(at, end) {
  if (at > end) throw new RangeError(`A box that ends at ${end} needs the bytes up to ${at}`);
}

function sumOfTable(data, at, end) {
  const last = at + 4 + data.getUint32(at) * 4;
  check(last, end);
  let sum = 0;
  for (at += 4; at < last; at += 4) sum += data.getUint32(at);
  return sum;
}

function sumOfTimes(data, at, end) {
  const last = at + 4 + data.getUint32(at) * 8;
  check(last, end);
  let sum = 0;
  for (at += 4; at < last; at += 8) sum += data.getUint32(at) * data.getUint32(at + 4);
  return sum;
}

function sumOfRun(data, at, end) {
  const flags = data.getInt32(at);
  const count = data.getUint32(at + 4);
  const durationSize = (flags >> 6) & 4;
  const stride = durationSize + ((flags >> 7) & 4) + ((flags >> 8) & 4) + ((flags >> 9) & 4);
  at += 8 + (flags & 1) * 4 + (flags & 4);
  const last = at + count * stride;
  check(last, end);
  let sum = 0;
  for (; at < last; at += stride) {
    if (flags & 0x100) sum += data.getUint32(at);
    if (flags & 0x200) sum += data.getUint32(at + durationSize);
  }
  return sum;
}

function weigh(data, at, parentEnd) {
  let sum = 0;
  while (at < parentEnd) {
    const size = data.getUint32(at);
    const body = at + (size === 1 ? 16 : 8);
    const end = size > 1 ? at + size : size === 1 ? at + Number(data.getBigUint64(at + 8)) : parentEnd;
    check(body, end);
    check(end, parentEnd);
    sum += size;
    switch (data.getInt32(at + 4)) {
      case 0x6d6f6f76: // moov
      case 0x7472616b: // trak
      case 0x6d646961: // mdia
      case 0x6d696e66: // minf
      case 0x7374626c: // stbl
      case 0x6d6f6f66: // moof
      case 0x74726166: // traf
        sum += weigh(data, body, end);
        break;
      case 0x6d646864: // mdhd
        sum += data.getUint32(body + (data.getUint8(body) === 1 ? 20 : 12));
        break;
      case 0x73747473: // stts
        sum += sumOfTimes(data, body + 4, end);
        break;
      case 0x7374737a: // stsz
        if (data.getUint32(body + 4) === 0) sum += sumOfTable(data, body + 8, end);
        break;
      case 0x7374636f: // stco
        sum += sumOfTable(data, body + 4, end);
        break;
      case 0x7472756e: // trun
        sum += sumOfRun(data, body, end);
    }
    at = end;
  }
  return sum;
}

export const walk = ({ bytes }) =>
  weigh(new DataView(bytes.buffer, bytes.byteOffset, bytes.length), 0, bytes.length);
