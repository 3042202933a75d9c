/** The index at which `order` gives zero, or -1. */
export function search(length, order) {
  for (let low = 0, high = length; low < high;) {
    const middle = (low + high) >>> 1;
    const sign = order(middle);
    if (sign === 0) return middle;
    if (sign < 0) low = middle + 1;
    else high = middle;
  }
  return -1;
}
