/** The crowds of callers in the suites `crowds` and `nested-crowds`. `programs/callers.ts` says what each caller does. */

/** These run an effect, so they can be nested too. */
export const nesting = [
  "plain Effect",
  "withIdleScheduler with a priority",
  "withIdleScheduler with a maxShare",
  "jobs in a group each",
  "withoutIdleScheduler",
  "withTimeSlicing",
  "layer",
  "lendPriority, each to its own job",
  "forEach with concurrency",
  "whileIdle",
  "idleUntilUrgent",
  "dequeueWhileIdle",
  "makeIdleQueue"
] as const

export const crowdNames = [
  ...nesting,
  "withIdleScheduler",
  "jobs at one Semaphore",
  "jobs that are interrupted",
  "jobs in one group that is steered",
  "lendPriority, all to one job",
  "lendPriority at a Deferred",
  "forEach",
  "whenIdle",
  "idleUntilUrgent, all for one result",
  "dequeueBatchesWhileIdle",
  "handlers of one consumer",
  "concurrent tasks of one queue",
  "producers of one full queue",
  "waiters for one queue",
  "flushers of one queue",
  "jobs under Observability",
  "IdleArray.sort",
  "IdleArray.map",
  "IdleStream.paced",
  "IdleJson.parse",
  "IdleJson.parseStream",
  "IdleJson.stringify",
  "IdleJson.stringifyStream",
  "IdleSchema.decodeJson",
  "IdleSchema.encodeJson",
  "IdleHttp.schemaBodyJson",
  "IdleHttp.schemaJson",
  "IdleHttpApi.sliced",
  "IdleRpc.sliced",
  "requestIdleCallback",
  "scheduleIdleCallback",
  "IdleQueue",
  "IdleValue",
  "yieldToIdle"
] as const

export type CrowdName = (typeof crowdNames)[number]

export type Arrangement = "side by side" | "nested"
