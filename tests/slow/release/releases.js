// What has been released. Every later version must run its programs and open its bytes.

/** Statements of a release's tests that compare a message's wording, which is not promised. They are cut out. */
const WORDING = {
  "tests/behaviour/support.ts": [/^ *if \(typeof message === "string"\) .*\n *else if \(message\) .*$/m],
  "tests/behaviour/functions.test.ts": [/^ *assert\.match\(inspect\(packet\), .* holds 7.*$/m],
  "tests/io/support.js": [/^ *if \(message\) .*$/m],
};

/**
 * A release's tests that hold a wrong result, since corrected, as `"the test's name": "the reason"`. They may
 * fail, and must do so in one build at least, so that the list hides nothing else.
 */
const CORRECTED = {
  "spread gives a view's fields": "it held that a spread of an `any` loses the fields",
  "padding is skipped and zeroed, and a tuple is a copy":
    "it held that a write to a tuple's member is dropped",
};

export const RELEASES = [
  {
    name: "0.1.0",
    commit: "a5dc1fe4e578c52f8e4a60add7f7a3e652da7e5b",
    wording: WORDING,
    corrected: CORRECTED,
  },
];
