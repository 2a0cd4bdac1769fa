/** A concurrent `Effect.forEach` forks all that it may in one step. This one forks while its slice lasts. */
import * as Cause from "effect/Cause"
import * as Effect from "effect/Effect"
import * as Exit from "effect/Exit"
import * as Fiber from "effect/Fiber"
import { interruptAtNextStep, isInterruptible, isSupported } from "../effect/fiber.ts"
import { countOf, setCount } from "../fiber/firstStep.ts"
import { currentHold } from "../fiber/hold.ts"
import { hurryIfPaused, peek } from "../fiber/member.ts"
import type { Member } from "../fiber/model.ts"
import { memberOf } from "../fiber/supervisor.ts"
import { copy } from "./collect.ts"
import { inSlices, type Pace, type Work } from "./sliced.ts"

/** A failure interrupts this many others at once, which takes about a slice. The rest stop, and clean up later. */
const interruptedAtOnce = 256

/** Unlike `makeUrgent`, it does not visit the fiber's forks, of which there may be a million. Returns how to undo it. */
const makeOnlyThisUrgent = (member: Member): (() => void) => {
  member.needed++
  hurryIfPaused(member)
  return () => void member.needed--
}

export const forEachConcurrently = <A, B, E, R>(
  self: Iterable<A>,
  f: (a: A, index: number) => Effect.Effect<B, E, R>,
  concurrency: number,
  discard: boolean
): Effect.Effect<Array<B> | void, E, R> =>
  Effect.withFiber((parent) => {
    if (!isSupported(parent)) return Effect.forEach(self, f, { concurrency, discard })
    const running = new Set<Fiber.Fiber<B, E>>()
    /** What went wrong in fibers that were told to stop. */
    const lateReasons: Array<Cause.Reason<E>> = []
    let results: Array<B> | undefined
    let failure: Exit.Exit<never, E> | undefined
    let stopped = false
    let hasWaited = false
    let endUrgency: (() => void) | undefined
    let waiter: { readonly below: number; readonly wake: () => void } | undefined

    const untilFewerThan = (below: number): Effect.Effect<void> =>
      Effect.callback(
        (resume) => {
          waiter = { below, wake: () => resume(Effect.void) }
          notify()
          hasWaited ||= waiter !== undefined
        },
        { blockedOn: running }
      )

    const notify = (): void => {
      const woken = waiter
      if (!woken || !(running.size < woken.below || stopped)) return
      waiter = undefined
      woken.wake()
    }

    const settle = (index: number, exit: Exit.Exit<B, E>): void => {
      if (Exit.isSuccess(exit)) {
        if (results) results[index] = exit.value
      } else if (stopped) {
        lateReasons.push(...exit.cause.reasons.filter((reason) => !Cause.isInterruptReason(reason)))
      } else {
        stop(Exit.failCause(exit.cause))
      }
    }

    const stop = (exit: Exit.Exit<never, E>): void => {
      failure = exit
      stopped = true
      let left = interruptedAtOnce
      const cause = Cause.interrupt(parent.id)
      for (const fiber of running) {
        if (left-- > 0) fiber.interruptUnsafe(parent.id)
        else interruptAtNextStep(fiber, cause)
      }
      // The rest clean up when the parent gets to `cleanUp`, so it must not wait for idle time.
      if (left < 0) endUrgency = makeOnlyThisUrgent(memberOf(parent))
    }

    function* forkAll(pace: Pace): Work<Exit.Exit<Array<B> | undefined, E>> {
      const count = countOf(parent)
      const items: ReadonlyArray<A> = Array.isArray(self) ? self : yield* copy(pace, self)
      const { length } = items
      const fork = Effect.runForkWith(parent.context)
      const options = { uninterruptible: !isInterruptible(parent) }
      if (!discard) {
        results = []
        results.length = length
      }
      for (let index = 0; index < length && !failure; index++) {
        const effect = f(items[index]!, index)
        const fiber = Exit.isExit(effect) ? undefined : fork(effect as Effect.Effect<B, E>, options)
        const exit = fiber ? fiber.pollUnsafe() : (effect as Exit.Exit<B, E>)
        if (exit) settle(index, exit)
        else {
          running.add(fiber!)
          fiber!.addObserver((end) => {
            running.delete(fiber!)
            settle(index, end)
            notify()
          })
        }
        if (running.size >= concurrency) yield untilFewerThan(concurrency)
        else if (currentHold?.cut || peek(fiber)?.pause || !pace.slice.step()) {
          // To Effect all of this is one operation, so it must not reach the limit at which other fibers get to run.
          setCount(parent, 0)
          yield
        }
      }
      yield untilFewerThan(1)
      if (!hasWaited) setCount(parent, count)
      return failure ?? Exit.succeed(results)
    }

    const cleanUp = Effect.suspend(() => {
      stopped = true
      waiter = undefined
      endUrgency?.()
      const each = { discard: true } as const
      return Effect.forEach(running, (fiber) => Effect.sync(() => fiber.interruptUnsafe(parent.id)), each).pipe(
        Effect.andThen(Effect.forEach(running, (fiber) => Fiber.await(fiber), each)),
        Effect.andThen(() => (lateReasons.length > 0 ? Effect.failCause(Cause.fromReasons(lateReasons)) : Effect.void))
      )
    })

    return Effect.onError(Effect.flatten(inSlices(forkAll)), () => cleanUp as Effect.Effect<void>)
  })
