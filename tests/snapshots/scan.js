import * as $nocopy from "nocopy";
import { list } from "nocopy";
export function run(bytes) {
    let total = 0;
    {
        const udp_list_data = bytes instanceof DataView ? bytes : $nocopy.$dataView(bytes), udp_list_length = $nocopy.$listLength(udp_list_data, 0, undefined, 8, "List<Udp>"), udp_stop = udp_list_length * 8;
        for (let udp_at = 0; udp_at < udp_stop; udp_at += 8) {
            total += udp_list_data.getUint16(udp_at) - udp_list_data.getUint16(udp_at + 2);
        }
    }
    const all_data = bytes instanceof DataView ? bytes : $nocopy.$dataView(bytes), all_length = $nocopy.$listLength(all_data, 0, undefined, 23, "List<Ip>");
    for (let i = 0, i_at = 0, i_stop = all_length * 23; i_at < i_stop; i_at += 23)
        total += all_data.getUint16(i_at + 13);
    return total;
}
