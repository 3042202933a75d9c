/** An error whose message is all that the user needs. Hosts that print stacks then print the message alone. */
export function failure(message: string): Error {
  const error = new Error(message);
  error.stack = message;
  return error;
}
