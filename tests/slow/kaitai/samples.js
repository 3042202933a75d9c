// Descriptions of Kaitai's gallery, each with a shell command that has a real tool write the file `out`.
const ffmpeg = (source, options) => `ffmpeg -v error -f lavfi -i ${source} ${options} out`;
const image = (options) => ffmpeg("testsrc=size=32x24", `-frames:v 1 ${options}`);
const picture = (codec) => image(`-c:v ${codec} -f image2 -update 1`);
const sound = (options) => ffmpeg("sine=duration=0.3:sample_rate=8000", options);
const film = (options) => ffmpeg("testsrc=size=32x24:duration=0.4", options);

/** In the folder where each command runs. */
export const INPUTS = {
  "a.txt": "one two three\n".repeat(40),
  "main.c": '#include <stdio.h>\nint count = 3;\nint main(void) { return printf("%d", count); }\n',
  "packets.txt": "0000 01 02 03 04 05 06\n0000 68 65 6c 6c 6f\n",
};

/** The tool, the description, the least number of values to compare, and the command. */
export const SAMPLES = [
  ["gzip", "archive/gzip", 10, "gzip -c a.txt > out"],
  ["zip", "archive/zip", 150, "zip -qX a.zip a.txt main.c && mv a.zip out"],
  ["gcc", "executable/elf", 700, "gcc main.c -o out"],
  ["gcc", "executable/elf", 180, "gcc -c main.c -o out"],
  ["text2pcap", "network/pcap", 40, "text2pcap -q -F pcap -u 1000,2000 packets.txt out"],
  ["text2pcap", "network/pcap", 40, "text2pcap -q -F pcap -6 ::1,::2 -T 1000,2000 packets.txt out"],
  ["sqlite3", "database/sqlite3", 25, `sqlite3 out "create table t(a, b); insert into t values (1, 'x')"`],
  ["mke2fs", "filesystem/ext2", 40, "mke2fs -q -t ext2 -b 1024 -I 128 -N 16 out 256"],
  [
    "ssh-keygen",
    "security/ssh_public_key",
    6,
    "ssh-keygen -q -t rsa -N '' -f key && cut -d' ' -f2 key.pub | base64 -d > out",
  ],
  [
    "openssl",
    "serialization/asn1/asn1_der",
    60,
    "openssl req -x509 -newkey ed25519 -nodes -keyout key -subj /CN=test -outform der -out out",
  ],
  ["ffmpeg", "image/gif", 700, film("-f gif")],
  ["ffmpeg", "image/jpeg", 45, picture("mjpeg")],
  ["ffmpeg", "image/ico", 12, image("-c:v bmp -pix_fmt bgr24 -f ico")],
  ["ffmpeg", "image/pcx", 700, picture("pcx -pix_fmt pal8")],
  ["ffmpeg", "image/xwd", 1500, picture("xwd -pix_fmt pal8")],
  ["ffmpeg", "image/bmp", 1000, picture("bmp -pix_fmt pal8")],
  ["ffmpeg", "media/au", 6, sound("-f au")],
  ["ffmpeg", "media/avi", 80, film("-c:v rawvideo -pix_fmt bgr24 -f avi")],
  ["ffmpeg", "media/ogg", 40, sound("-c:a flac -f ogg")],
  ["ffmpeg", "media/quicktime_mov", 80, film("-c:v mjpeg -f mov")],
  ["ffmpeg", "media/creative_voice_file", 15, sound("-c:a pcm_u8 -f voc")],
  ["ffmpeg", "media/vp8_duck_ivf", 30, film("-c:v libvpx -pix_fmt yuv420p -f ivf")],
  ["ffmpeg", "media/id3v2_3", 30, sound("-metadata title=naïve -id3v2_version 3 -f mp3")],
  [
    "editcap",
    "network/microsoft_network_monitor_v2",
    60,
    "text2pcap -q -F pcap -u 1,2 packets.txt a.pcap && editcap -F netmon2 a.pcap out",
  ],
];
