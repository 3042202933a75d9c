import * as $nocopy from "nocopy";
import { decode, encodeInto } from "nocopy";
export const read = (data) => $decodeUdp(data);
export const write = (udp, data) => $encodeIntoUdp(udp, data);
function $decodeUdp(source, offset, endian) {
    if (endian !== undefined) $nocopy.$refuseEndian("Udp");
    const data1 = source instanceof DataView ? source : $nocopy.$dataView(source), at2 = offset ?? 0;
    if (!(typeof at2 === "number" && at2 >>> 0 === at2)) $nocopy.$require(data1, at2, 8, "Udp");
    try { return { sport: data1.getUint16(at2), dport: data1.getUint16(at2 + 2), len: data1.getUint16(at2 + 4), sum: data1.getUint16(at2 + 6) }; } catch (error) { $nocopy.$require(data1, at2, 8, "Udp"); throw error; }
}
function $check(value, max, path) { if (!(typeof value === "number" && (value & max) === value)) $nocopy.$rangeTo(path, value, max); }
function $checkWrappingU16(value, path) { if (!(typeof value === "number" && Math.floor(value) === value && Math.abs(value) !== Infinity)) $nocopy.$range(path, value, "an integer"); }
function $encodeInFullUdp(value, source, offset, endian) {
    if (endian !== undefined) $nocopy.$refuseEndian("Udp");
    const data1 = source instanceof DataView ? source : $nocopy.$dataView(source), at2 = offset ?? 0;
    if (typeof value !== "object" || value === null) $nocopy.$range("Udp", value, "an object");
    const v3 = value.sport, v4 = value.dport, v5 = value.len, v6 = value.sum;
    $check(v3, 65535, "Udp.sport");
    $check(v4, 65535, "Udp.dport");
    $check(v5, 65535, "Udp.len");
    $checkWrappingU16(v6, "Udp.sum");
    if (!(typeof at2 === "number" && at2 >>> 0 === at2)) $nocopy.$require(data1, at2, 8, "Udp");
    try { data1.getUint8(at2 + 7); } catch { $nocopy.$require(data1, at2, 8, "Udp"); }
    data1.setUint32(at2 + 4, v5 << 16 | v6 & 65535);
    data1.setUint32(at2, v3 << 16 | v4);
    return 8;
}
function $encodeIntoUdp(value, source, offset, endian) {
    const at = offset ?? 0;
    quick: if (source instanceof DataView && endian === undefined && typeof at === "number" && at >>> 0 === at) {
        if (typeof value !== "object" || value === null) break quick;
        const v1 = value.sport, v2 = value.dport, v3 = value.len, v4 = value.sum;
        if (!(typeof v1 === "number" && (v1 & 65535) === v1)) break quick;
        if (!(typeof v2 === "number" && (v2 & 65535) === v2)) break quick;
        if (!(typeof v3 === "number" && (v3 & 65535) === v3)) break quick;
        if (!(typeof v4 === "number" && Math.floor(v4) === v4 && Math.abs(v4) !== Infinity)) break quick;
        try { source.setUint32(at + 4, v3 << 16 | v4 & 65535); source.setUint32(at, v1 << 16 | v2); return 8; } catch { }
    }
    return $encodeInFullUdp(value, source, offset, endian);
}
