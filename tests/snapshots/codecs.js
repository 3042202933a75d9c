import * as $nocopy from "nocopy";
import { decode, encodeInto } from "nocopy";
export const read = (data) => $decodeUdp(data);
export const write = (udp, data) => $encodeIntoUdp(udp, data);
function $decodeUdp(source, offset, endian) {
    if (endian !== undefined)
        $nocopy.$refuseEndian("Udp");
    const data1 = source instanceof DataView ? source : $nocopy.$dataView(source), at2 = offset ?? 0;
    if (!(typeof at2 === "number" && at2 >>> 0 === at2))
        $nocopy.$require(data1, at2, 8, "Udp");
    try {
        return {
            sport: data1.getUint16(at2),
            dport: data1.getUint16(at2 + 2),
            len: data1.getUint16(at2 + 4),
            sum: data1.getUint16(at2 + 6)
        };
    }
    catch (error) {
        $nocopy.$require(data1, at2, 8, "Udp");
        throw error;
    }
}
function $encodeIntoUdp(value, source, offset, endian) {
    if (endian !== undefined)
        $nocopy.$refuseEndian("Udp");
    const data1 = source instanceof DataView ? source : $nocopy.$dataView(source), at2 = offset ?? 0;
    if (typeof value !== "object" || value === null)
        $nocopy.$range("Udp", value, "an object");
    const v3 = value.sport;
    const v4 = value.dport;
    const v5 = value.len;
    const v6 = value.sum;
    if (!(typeof v3 === "number" && (v3 & 65535) === v3))
        $nocopy.$range("Udp.sport", v3, "an integer from 0 to 65535");
    if (!(typeof v4 === "number" && (v4 & 65535) === v4))
        $nocopy.$range("Udp.dport", v4, "an integer from 0 to 65535");
    if (!(typeof v5 === "number" && (v5 & 65535) === v5))
        $nocopy.$range("Udp.len", v5, "an integer from 0 to 65535");
    if (!(Number.isInteger(v6)))
        $nocopy.$range("Udp.sum", v6, "an integer");
    if (!(typeof at2 === "number" && at2 >>> 0 === at2))
        $nocopy.$require(data1, at2, 8, "Udp");
    try {
        data1.getUint8(at2 + 7);
    }
    catch {
        $nocopy.$require(data1, at2, 8, "Udp");
    }
    data1.setUint16(at2, v3 | 0);
    data1.setUint16(at2 + 2, v4 | 0);
    data1.setUint16(at2 + 4, v5 | 0);
    data1.setUint16(at2 + 6, v6 | 0);
    return 8;
}
