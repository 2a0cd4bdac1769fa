import * as Data from "effect/Data"

/** Says what is wrong with a text or a value, and where. */
export class JsonError extends Data.TaggedError("JsonError")<{
  readonly message: string
  /** From `parse`: the index of the fault in the whole text. The message has its line and column. */
  readonly position?: number
  /** From `stringify`: the keys and indexes that lead to the fault. */
  readonly path?: ReadonlyArray<string | number>
  /** From `stringify`: what a getter, a `toJSON` or the engine threw. */
  readonly cause?: unknown
}> {}
