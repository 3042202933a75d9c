/**
 * Has a stream clean up, and waits for that unless the stream is busy. Generators, web streams and files put
 * their clean-up behind a read or write that is under way, which may never end.
 */
export async function cleanUp(start: () => unknown, isBusy: boolean): Promise<void> {
  const result = new Promise((resolve) => resolve(start()));
  if (isBusy) result.catch(() => {});
  else await result;
}
