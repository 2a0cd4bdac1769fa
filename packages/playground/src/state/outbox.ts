// Sends events in idle time. An event leaves the outbox only when the server has accepted it.
import { makeIdleQueue, withoutIdleScheduler } from "effect-idle"
import * as Effect from "effect/Effect"
import * as Atom from "effect/reactivity/Atom"
import * as Schedule from "effect/Schedule"
import { analyticsGroup } from "./groups.ts"
import { type AnalyticsEvent, saveUnsent, takeUnsent } from "./unsent.ts"

/** A request that the server has accepted. */
export interface Batch {
  readonly events: number
  readonly last: AnalyticsEvent
  readonly waitedMillis: number
}

export interface Delivery {
  readonly waiting: number
  readonly sent: number
  /** How many events were not sent when the page last closed. They are among the others now. */
  readonly leftOver: number
  /** Why the last request failed, until one succeeds. */
  readonly problem: string | undefined
  /** The latest first. */
  readonly batches: ReadonlyArray<Batch>
}

export const delivery = Atom.make<Delivery>({ waiting: 0, sent: 0, leftOver: 0, problem: undefined, batches: [] }).pipe(
  Atom.keepAlive
)

/** A browser refuses beacons and `keepalive` requests beyond 64 kB in flight. This many events are about 6 kB. */
const batchSize = 100

const backOff = Schedule.min([Schedule.exponential("250 millis"), Schedule.spaced("5 seconds")])

/** Like a beacon, this outlives the page. But `sendBeacon` says yes even offline, and this gives the server's answer. */
const post = (events: ReadonlyArray<AnalyticsEvent>): Effect.Effect<void, string> =>
  Effect.tryPromise({
    try: () =>
      fetch("/collect", {
        method: "POST",
        body: JSON.stringify(events),
        keepalive: true,
        signal: AbortSignal.timeout(10_000)
      }),
    catch: () => "The server cannot be reached."
  }).pipe(Effect.flatMap(({ ok, status }) => (ok ? Effect.void : Effect.fail(`The server answered ${status}.`))))

/** It lives as long as the page, so it goes on trying after the component that queued an event has gone. */
export const outbox = Atom.make((get) =>
  Effect.gen(function* () {
    const queue = yield* makeIdleQueue({ ensureTasksRun: true, group: analyticsGroup, timeout: "10 seconds" })
    const unsent = new Set<AnalyticsEvent>()
    const inNoBatch: Array<AnalyticsEvent> = []

    // A hidden page may be closed with no further notice.
    const saveIfHidden = (): void => saveUnsent(document.hidden ? [...unsent] : [])
    document.addEventListener("visibilitychange", saveIfHidden)
    get.addFinalizer(() => document.removeEventListener("visibilitychange", saveIfHidden))

    const report = (change: Partial<Delivery>): void => {
      if (document.hidden) saveIfHidden()
      get.set(delivery, { ...get.once(delivery), waiting: unsent.size, ...change })
    }

    const sendBatch = Effect.gen(function* () {
      const events = inNoBatch.splice(0, batchSize)
      if (events.length === 0) return
      yield* post(events).pipe(
        Effect.tapError((problem) => Effect.sync(() => report({ problem }))),
        Effect.retry(backOff),
        // The answer is counted when it comes, and not in the next idle time.
        Effect.map(() => onAccepted(events)),
        withoutIdleScheduler
      )
    })

    const onAccepted = (events: ReadonlyArray<AnalyticsEvent>): void => {
      for (const event of events) unsent.delete(event)
      const { batches, sent } = get.once(delivery)
      const batch = { events: events.length, last: events.at(-1)!, waitedMillis: Date.now() - events[0]!.time }
      report({ sent: sent + events.length, problem: undefined, batches: [batch, ...batches.slice(0, 2)] })
    }

    /** Each batch is a task, because a page that is left starts all its tasks but waits for no answer. */
    const add = (events: ReadonlyArray<AnalyticsEvent>): Effect.Effect<void> =>
      Effect.suspend(() => {
        for (const event of events) {
          unsent.add(event)
          inNoBatch.push(event)
        }
        report({})
        const tasks = Math.ceil(events.length / batchSize)
        return Effect.replicateEffect(queue.pushTask(sendBatch), tasks, { discard: true })
      })

    const leftOver = takeUnsent()
    report({ leftOver: leftOver.length })
    yield* add(leftOver)
    return { add, flush: queue.runTasksImmediately }
  })
).pipe(Atom.keepAlive)
