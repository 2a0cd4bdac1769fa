export const effectSchedulers = ["Effect's default", "HtmlScheduler", "effect-idle"] as const

export const onServers = [
  "Effect's default",
  "Effect.yieldNow by hand",
  "HtmlScheduler",
  "React's scheduler",
  "effect-idle"
] as const

export type ServerName = (typeof onServers)[number]

/** The contenders in a page. */
export const all = [
  "no job",
  "blocking loop",
  "Effect's default",
  "HtmlScheduler",
  "React's scheduler",
  "idlize",
  "main-thread-scheduling",
  "scheduler.yield() by hand",
  "effect-idle"
] as const

export type Name = (typeof all)[number]

export const indexers = [
  "no job",
  "blocking form",
  "HtmlScheduler",
  "Worker that sends the index",
  "Worker that keeps the index",
  "effect-idle"
] as const

export type IndexerName = (typeof indexers)[number]

export const codecs = ["blocking form", "yieldable-json", "yieldable-json at full intensity", "effect-idle"] as const

export type CodecName = (typeof codecs)[number]

export const converters = ["blocking form", "Worker", "effect-idle"] as const

export type ConverterName = (typeof converters)[number]

export type Direction = "decode" | "encode"

export const onDatabases = ["no job", "Effect's default", "Effect.yieldNow by hand", "effect-idle"] as const

export type DatabaseName = (typeof onDatabases)[number]
