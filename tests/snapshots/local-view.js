import * as $nocopy from "nocopy";
import { view } from "nocopy";
export function run(data, at) {
    let udp_data = data;
    const udp_at = at ?? 0;
    udp_quick: { try { if (udp_data.constructor === DataView && typeof udp_at === "number" && (udp_at | 0) === udp_at && udp_at >= 0) { udp_data.getUint8(udp_at + 7); break udp_quick; } } catch { } udp_data = $nocopy.$openView(udp_data, udp_at, 8, "Udp"); }
    if (udp_data.getUint16(udp_at + 2) === 53)
        udp_data.setUint16(udp_at + 6, 0);
    return udp_data.getUint16(udp_at + 4);
}
