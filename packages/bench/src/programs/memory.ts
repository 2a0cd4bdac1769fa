/** Bytes in use after a full collection. The process must run with `--expose-gc`. */
export const heapUsed = async (): Promise<number> => {
  // Weak references and async resources are let go only between turns.
  for (let pass = 0; pass < 2; pass++) {
    await new Promise((resolve) => setTimeout(resolve, 10))
    gc!()
  }
  return process.memoryUsage().heapUsed
}
