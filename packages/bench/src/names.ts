export const effectSchedulers = ["Effect's default", "HtmlScheduler", "effect-idle"] as const

export const onServers = [
  "Effect's default",
  "Effect.yieldNow by hand",
  "HtmlScheduler",
  "React's scheduler",
  "effect-idle"
] as const

/** The contenders for many jobs at once. */
export const withManyJobs = [
  "Effect.yieldNow by hand",
  "Effect.yieldNow under one Semaphore",
  "React's scheduler",
  "effect-idle"
] as const

export type ServerName = (typeof onServers)[number] | (typeof withManyJobs)[number]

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
