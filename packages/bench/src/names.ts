export const effectSchedulers = ["Effect's default", "HtmlScheduler", "effect-idle"] as const

/** The schedulers that run in every runtime. */
export const portable = ["Effect's default", "HtmlScheduler", "React's scheduler", "effect-idle"] as const

export const all = [
  "no job",
  "blocking loop",
  "Effect's default",
  "HtmlScheduler",
  "React's scheduler",
  "idlize",
  "main-thread-scheduling",
  "effect-idle"
] as const

export type Name = (typeof all)[number]
