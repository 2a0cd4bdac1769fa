/** The reports that the `http-api` suite's server sends and takes. */

/** About 5 MB as JSON. */
export const largeRows = 50_000

export const reportOf = (length: number) => ({
  rows: Array.from({ length }, (_, id) => ({
    id,
    name: `café ${id}`,
    at: new Date(id * 1000),
    tags: ["a", "bc"],
    score: id / 8
  }))
})
