// The scan in C, as the limit. Usage: scan big|little MILLISECONDS < records
// Times itself as worker.js does, and prints the same JSON.
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

struct flow {
  uint32_t time;
  uint16_t sport, dport;
  uint8_t protocol, ttl;
  uint16_t length;
  uint32_t source, target;
};

// `noipa` stops gcc from seeing that every pass gives the same sum.
__attribute__((noipa)) static uint32_t scan_native(const struct flow *flow, size_t count) {
  uint32_t sum = 0;
  for (; count--; flow++) sum += flow->sport - flow->dport + flow->ttl + flow->length + flow->source;
  return sum;
}

__attribute__((noipa)) static uint32_t scan_swapped(const struct flow *flow, size_t count) {
  uint32_t sum = 0;
  for (; count--; flow++) {
    sum += __builtin_bswap16(flow->sport) - __builtin_bswap16(flow->dport) + flow->ttl +
           __builtin_bswap16(flow->length) + __builtin_bswap32(flow->source);
  }
  return sum;
}

static double milliseconds(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return now.tv_sec * 1e3 + now.tv_nsec / 1e6;
}

int main(int argc, char **argv) {
  enum { CAPACITY = 1 << 16, PASSES = 500 };
  static struct flow flows[CAPACITY];
  if (argc != 3) return 2;
  size_t count = fread(flows, sizeof *flows, CAPACITY, stdin);
  int is_native = (strcmp(argv[1], "big") == 0) == (__BYTE_ORDER__ == __ORDER_BIG_ENDIAN__);
  double best = 1e300, end = milliseconds() + atof(argv[2]);
  uint32_t sum = 0;
  do {
    double start = milliseconds();
    for (int pass = 0; pass < PASSES; pass++) sum = (is_native ? scan_native : scan_swapped)(flows, count);
    double elapsed = milliseconds() - start;
    if (elapsed < best) best = elapsed;
  } while (milliseconds() < end);
  printf("{\"answer\":%d,\"time\":%g}\n", (int32_t)sum, best * 1e6 / PASSES / count);
}
