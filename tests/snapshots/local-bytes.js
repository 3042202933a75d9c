import * as $nocopy from "nocopy";
import { restOf, tryView } from "nocopy";
export function run(packet) {
    var $t;
    const ip_data = packet instanceof Uint8Array ? packet : $nocopy.$bytes(packet), ip_found = 23 <= ip_data.length ? ip_data : undefined;
    const ip = ip_found;
    if (!ip)
        return 0;
    const sport = ip_found[9] << 8 | (ip_found[10] ?? $nocopy.$gone());
    return ((ip_found[0] ?? $nocopy.$gone()) & 15) + ((ip_found[5] << 24 | ip_found[6] << 16 | ip_found[7] << 8 | (ip_found[8] ?? $nocopy.$gone())) >>> 0) + (ip_found[22] ?? $nocopy.$gone(), ip_found[22]) + sport + (23 <= ip_found.length || $nocopy.$gone(), $t = ip_found.length, $t - 23);
}
