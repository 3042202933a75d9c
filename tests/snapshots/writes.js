import * as $nocopy from "nocopy";
import { view } from "nocopy";
export function run(data, value) {
    var $t, $t$2;
    let udp_data = data;
    udp_quick: { try { if (udp_data.constructor === DataView) { udp_data.getUint8(7); break udp_quick; } } catch { } udp_data = $nocopy.$openView(udp_data, 0, 8, "Udp"); }
    typeof value === "number" && (value & 65535) === value ? udp_data.setUint16(0, value | 0) : $nocopy.$rangeTo("Udp.sport", value, 65535);
    $t = value & 0xffff, udp_data.setUint16(2, $t | 0);
    $t$2 = udp_data.getUint16(0), udp_data.setUint16(4, $t$2 | 0);
    typeof value === "number" && Math.floor(value) === value && Math.abs(value) !== Infinity ? udp_data.setUint16(6, value | 0) : $nocopy.$range("Udp.sum", value, "an integer");
}
