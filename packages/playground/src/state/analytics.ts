import * as BrowserStream from "@effect/platform-browser/BrowserStream"
import * as Idle from "effect-idle"
import * as Effect from "effect/Effect"
import * as Option from "effect/Option"
import * as Atom from "effect/reactivity/Atom"
import * as Stream from "effect/Stream"

/** One beacon. */
export interface Batch {
  readonly id: number
  readonly events: number
  readonly last: string
  readonly waitedMillis: number
  readonly accepted: boolean
}

/** These outlive the panel, to show what it left behind. */
export const sent = Atom.make({ total: 0, batches: [] as ReadonlyArray<Batch> }).pipe(Atom.keepAlive)
export const liveFibers = Atom.make(0).pipe(Atom.keepAlive)
export const queued = Atom.make(0).pipe(Atom.keepAlive)

/** A page may have only 64 kB of beacons in flight, so events go in batches. */
const batchSize = 100

/** Gives the function that queues an event. Its queue and fibers live as long as a component uses it. */
export const tracker = Atom.make(({ registry }) =>
  Effect.gen(function* () {
    // These wait behind the indexing, so there is something to flush when the panel or the page goes.
    const queue = yield* Idle.makeIdleQueue({ ensureTasksRun: true, priority: 1, timeout: "10 seconds" })
    const batch: Array<{ readonly name: string; readonly time: number }> = []
    const send = (): void => {
      const events = batch.splice(0)
      const accepted = navigator.sendBeacon("/collect", JSON.stringify(events))
      const waitedMillis = Date.now() - events[0]!.time
      registry.update(sent, ({ batches, total }) => ({
        total: total + events.length,
        batches: [
          { id: total, events: events.length, last: events.at(-1)!.name, waitedMillis, accepted },
          ...batches.slice(0, 5)
        ]
      }))
    }
    const task = Effect.fnUntraced(function* (name: string) {
      batch.push({ name, time: Option.getOrThrow(yield* queue.getState).time })
      if (batch.length === batchSize || !(yield* queue.hasPendingTasks)) send()
    })
    const track = (name: string, count = 1): Effect.Effect<void> =>
      Effect.andThen(
        Effect.replicateEffect(queue.pushTask(task(name)), count, { discard: true }),
        Effect.sync(() => registry.update(queued, (total) => total + count))
      )

    const countFiber = (change: number): Effect.Effect<void> =>
      Effect.sync(() => registry.update(liveFibers, (count) => count + change))
    const heartbeat = Effect.acquireUseRelease(
      countFiber(1),
      () => Effect.forever(Effect.delay(track("heartbeat"), "5 seconds")),
      () => countFiber(-1)
    )
    yield* Effect.forkScoped(Idle.withIdleScheduler(heartbeat))
    const visibility = BrowserStream.fromEventListenerDocument("visibilitychange")
    yield* Effect.forkScoped(Stream.runForEach(visibility, () => track(`tab ${document.visibilityState}`)))
    return track
  })
)

export const track = Atom.fn(
  ({ count, name }: { readonly name: string; readonly count: number }, get) =>
    Effect.flatMap(get.result(tracker), (queueEvent) => queueEvent(name, count)),
  { concurrent: true }
)
