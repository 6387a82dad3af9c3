/** How long `work` takes, in ms. */
export async function timed(work: () => unknown) {
  const began = performance.now();
  await work();
  return performance.now() - began;
}
