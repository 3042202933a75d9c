import * as $nocopy from "nocopy";
import { restOf, tryView } from "nocopy";
export function run(packet) {
    const ip_data = packet instanceof Uint8Array ? packet : $nocopy.$bytes(packet);
    const ip = 17 <= ip_data.length || undefined;
    if (!ip)
        return 0;
    const sport = ip_data[9] << 8 | (ip_data[10] ?? $nocopy.$gone());
    return ((ip_data[0] ?? $nocopy.$gone()) & 15) + ((ip_data[5] << 24 | ip_data[6] << 16 | ip_data[7] << 8 | (ip_data[8] ?? $nocopy.$gone())) >>> 0) + sport + $nocopy.$rest(ip_data, 17).length;
}
