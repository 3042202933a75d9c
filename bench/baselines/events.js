// The twin of nocopy/events.ts, in one pass, with no bounds check beyond the engine's own.

export function scan({ bytes }) {
  const data = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let sum = 0;
  for (let at = 0, end = bytes.length; at < end;) {
    switch (data.getUint8(at)) {
      case 1:
        sum = (sum + data.getInt16(at + 5, true) - data.getInt16(at + 7, true)) | 0;
        at += 9;
        break;
      case 2:
        sum = (sum + data.getUint16(at + 5, true)) | 0;
        at += 8;
        break;
      case 3:
        sum = (sum + data.getInt16(at + 5, true)) | 0;
        at += 7;
        break;
      case 4:
        sum = (sum + data.getUint32(at + 14, true)) | 0;
        at += 18;
        break;
      default:
        throw new Error(`Unknown event at ${at}`);
    }
  }
  return sum;
}
