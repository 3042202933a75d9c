export function run(ip, all) {
    const ip_view = ip, ip_data = ip_view?.$layout === "3jnzYFsRa56r" ? ip_view.$data : undefined, ip_at = ip_data !== undefined ? ip_view.$offset : 0;
    ip_data !== undefined ? ip_data.setUint8(ip_at, ip_data.getUint8(ip_at) & ~15 | 5) : ip_view.words = 5;
    let first_t;
    first_t = all;
    const first_data = first_t?.$item === "e7jUi9syn_no" && 0 < first_t.$length ? first_t.$data : undefined, first_at = first_data !== undefined ? first_t.$offset : 0, first_other = first_data !== undefined ? undefined : $item(first_t, 0);
    let total = (ip_data !== undefined ? ip_data.getUint16(ip_at + 13) : ip_view.udp.len) + (first_data !== undefined ? first_data.getUint16(first_at + 4) : (first_data !== undefined ? $item(first_t, 0) : first_other).len);
    {
        const udp_list = all;
        if (udp_list?.$item === "e7jUi9syn_no") {
            const udp_data = udp_list.$data;
            const udp_stop = udp_list.$offset + udp_list.$length * 8;
            for (let udp_at = udp_list.$offset; udp_at < udp_stop; udp_at += 8) {
                total += udp_data.getUint16(udp_at + 4);
            }
        }
        else
            for (const udp of udp_list) {
                total += (udp?.$layout === "e7jUi9syn_no" ? udp.$data.getUint16(udp.$offset + 4) : udp.len);
            }
    }
    return total;
}
function $item(list, index) { return list?.$items && typeof index === "number" ? list.$get(index) : list[index]; }
