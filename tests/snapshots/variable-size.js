import * as $nocopy from "nocopy";
import { offsetOf, sizeOf, view } from "nocopy";
export function run(data) {
    let message_t, message_t$2, message_t$3;
    message_t = data;
    message_t = message_t instanceof DataView ? message_t : $nocopy.$dataView(message_t);
    message_t$2 = message_t.byteLength;
    if (!(5 <= message_t$2 && (message_t$3 = message_t.getUint8(4) + 5, message_t$3 <= message_t$2))) $openMessage(message_t, 0), $nocopy.$moved("Message");
    return message_t.getUint32(0, true) + 23 + 13;
}
function $locateMessage(data, at, end, segment, path) {
    if (at + 4 > end) return $nocopy.$cut(segment, path, at, at + 4, end);
    const p1 = at + 5 > end ? at + 5 : at + data.getUint8(at + 4) + 5;
    if (p1 > end) return $nocopy.$cut(segment, path + ".name", at + 4, p1, end);
    return p1;
}
function $openMessage(source, offset) {
    const data1 = source instanceof DataView ? source : $nocopy.$dataView(source), at2 = offset ?? 0;
    if (!(typeof at2 === "number" && at2 >>> 0 === at2)) $nocopy.$whole("Message", "the offset", at2);
    const end3 = at2 > data1.byteLength ? at2 + 5 : $locateMessage(data1, at2, data1.byteLength, 0, "Message");
    if (end3 > data1.byteLength) { if (at2 <= data1.byteLength) $locateMessage(data1, at2, data1.byteLength, 1, "Message"); $nocopy.$short("Message", at2, end3 - at2, data1.byteLength, true); }
    return data1;
}
