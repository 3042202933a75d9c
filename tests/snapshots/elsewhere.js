export function run(ip, all) {
    ip?.$layout === "3jnzYFsRa56r" ? ip.$data.setUint8(ip.$offset, (ip.$data.getUint8(ip.$offset) & ~15 | (5 & 15))) : ip.words = 5;
    let total = (ip?.$layout === "3jnzYFsRa56r" ? ip.$data.getUint16(ip.$offset + 13) : ip.udp.len) + (all?.$item === "e7jUi9syn_no" && 0 < all.$length ? all.$data.getUint16(all.$offset + 4) : $item(all, 0).len);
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
function $item(list, index) {
    return list?.$items && typeof index === "number" ? list.$get(index) : list[index];
}
