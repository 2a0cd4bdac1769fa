import { withIdleScheduler } from "effect-idle"
import * as Effect from "effect/Effect"
import * as Atom from "effect/reactivity/Atom"
import { analyticsGroup } from "./groups.ts"
import { outbox } from "./outbox.ts"
import { type AnalyticsEvent, pageId } from "./unsent.ts"

/** It outlives the panel, to show what that left behind. */
export const liveFibers = Atom.make(0).pipe(Atom.keepAlive)

let serial = 0

const eventOf = (name: string): AnalyticsEvent => ({ id: `${pageId}-${serial++}`, name, time: Date.now() })

export const track = Atom.fn(
  ({ count, name }: { readonly name: string; readonly count: number }, get) =>
    Effect.flatMap(get.result(outbox), ({ add }) => add(Array.from({ length: count }, () => eventOf(name)))),
  { concurrent: true }
)

/** Beats while a component uses it. Then its scope closes, which interrupts the fiber and sends what waits. */
export const session = Atom.make((get) =>
  Effect.gen(function* () {
    const { add, flush } = yield* get.result(outbox)
    yield* Effect.addFinalizer(() => flush)
    const countFiber = (change: number): Effect.Effect<void> =>
      Effect.sync(() => get.registry.update(liveFibers, (count) => count + change))
    const beat = Effect.suspend(() => add([eventOf("heartbeat")]))
    const heartbeat = Effect.acquireUseRelease(
      countFiber(1),
      () => Effect.forever(Effect.delay(beat, "5 seconds")),
      () => countFiber(-1)
    )
    yield* heartbeat.pipe(withIdleScheduler({ group: analyticsGroup }), Effect.forkScoped)
  })
)
