import * as $nocopy from "nocopy";
import { view } from "nocopy";
export function run(data, at) {
    const udp_data = data instanceof DataView ? data : $nocopy.$dataView(data), udp_at = at ?? 0;
    if (!(typeof udp_at === "number" && udp_at >>> 0 === udp_at)) $nocopy.$require(udp_data, udp_at, 8, "Udp");
    try { udp_data.getUint8(udp_at + 7); } catch { $nocopy.$require(udp_data, udp_at, 8, "Udp"); }
    if (udp_data.getUint16(udp_at + 2) === 53)
        udp_data.setUint16(udp_at + 6, 0);
    return udp_data.getUint16(udp_at + 4);
}
