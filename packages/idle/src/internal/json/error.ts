import * as Data from "effect/Data"

/** Says what is wrong with a text or a value, and where. */
export class JsonError extends Data.TaggedError("JsonError")<{
  readonly message: string
  /** From a fault in a text: the index of it in the whole text. The message has its line and column. */
  readonly position?: number
  /** From writing or from a reviver: the keys and indexes that lead to the fault. */
  readonly path?: ReadonlyArray<string | number>
  /** What a reviver, a replacer, a getter, a `toJSON` or the engine threw. */
  readonly cause?: unknown
}> {}
