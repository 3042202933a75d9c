import * as $nocopy from "nocopy";
import { offsetOf, sizeOf, view } from "nocopy";
export function run(data) {
    const message_data = data instanceof DataView ? data : $nocopy.$dataView(data), message_end = $locateMessage(message_data, 0, message_data.byteLength, 0, "Message");
    if (message_end > message_data.byteLength) { $locateMessage(message_data, 0, message_data.byteLength, 1, "Message"); $nocopy.$short("Message", 0, message_end, message_data.byteLength, true); }
    return message_data.getUint32(0, true) + 23 + 13;
}
function $locateMessage(data, at, end, segment, path) {
    if (at + 4 > end) return $nocopy.$cut(segment, path, at, at + 4, end);
    const p1 = at + 5 > end ? at + 5 : at + data.getUint8(at + 4) + 5;
    if (p1 > end) return $nocopy.$cut(segment, path + ".name", at + 4, p1, end);
    return p1;
}
