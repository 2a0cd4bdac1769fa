/** The characters that the engine gets at a time. They take it 0.1 to 0.25 ms, which fits in the shortest slice. */
export const pieceLength = 16_384

/** Up to this many characters take the engine about as long as an ordinary step, and need no reading of the clock. */
export const trivialLength = 1024

/**
 * How deep arrays and objects may be nested: beyond real data, and beyond what recursive code can walk afterwards. It is
 * above half of `pieceLength`, so a piece near the top cannot exceed it and needs no scan.
 */
export const maxDepth = 10_000
