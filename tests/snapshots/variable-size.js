import * as $nocopy from "nocopy";
import { offsetOf, sizeOf, view } from "nocopy";
export function run(data) {
    const message_data = data instanceof DataView ? data : $nocopy.$dataView(data);
    const message_end = $locateMessage(message_data, 0, message_data.byteLength, 0, "Message");
    if (message_end > message_data.byteLength) { $locateMessage(message_data, 0, message_data.byteLength, 1, "Message"); $nocopy.$short("Message", 0, message_end, message_data.byteLength, true); }
    return message_data.getUint32(0, true) + 23 + 13;
}
function $locateMessage(data, at, end, segment, path) {
    if (at + 4 > end) return segment === 0 ? at + 4 : $nocopy.$short(path, at, 4, end, true);
    const p1 = at + 5 > end ? at + 5 : at + data.getUint8(at + 4) + 5;
    if (p1 > end) return segment === 0 ? p1 : $nocopy.$short(path + ".name", at + 4, p1 - at - 4, end, true);
    return p1;
}
