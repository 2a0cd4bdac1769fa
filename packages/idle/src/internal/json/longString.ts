/** A joined string costs the engine about 32 bytes for each part, so parts shorter than this are first copied into one. */
const shortestPart = 1024

/** A string that comes in pieces. However short those are, it takes little more memory than its characters. */
export class LongString {
  #joined = ""
  #pieces: Array<string> = []
  #length = 0

  /** Says whether the engine can hold the result. */
  add(piece: string): boolean {
    this.#pieces.push(piece)
    this.#length += piece.length
    return this.#length < shortestPart || this.#join()
  }

  /** The whole string, unless it is too long. */
  end(): string | undefined {
    return this.#join() ? this.#joined : undefined
  }

  #join(): boolean {
    try {
      this.#joined += this.#pieces.join("")
    } catch {
      // Each engine has a limit and an error of its own.
      return false
    }
    this.#pieces = []
    this.#length = 0
    return true
  }
}
