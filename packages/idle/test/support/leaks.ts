// Runs before each file of unit tests, and fails a test that leaves a fiber or a real timer running.
import { setImmediate as nextTurn } from "node:timers/promises"
import { Effect, type Fiber } from "effect"
import { aroundEach, expect } from "vitest"

type AnyFiber = Fiber.Fiber<unknown, unknown>

const waiting = new Set<AnyFiber>()

// Every fiber runs through this method, however it was started.
const shared = Object.getPrototypeOf(Effect.runFork(Effect.void)) as {
  evaluate: (this: AnyFiber, effect: unknown) => void
}
const { evaluate } = shared
shared.evaluate = function (effect) {
  evaluate.call(this, effect)
  if (this.pollUnsafe()) waiting.delete(this)
  else waiting.add(this)
}

/** For tests whose programs abandon fibers on purpose. */
export const interruptLeftovers = () => {
  for (const fiber of Array.from(waiting)) fiber.interruptUnsafe()
}

// The test runner has taken its own timers already. Node marks one that has fired or was cleared.
const timers = new Set<NodeJS.Timeout & { _destroyed?: boolean }>()
for (const name of ["setTimeout", "setInterval"] as const) {
  globalThis[name] = new Proxy(globalThis[name], {
    apply: (set, _, args) => {
      const timer = Reflect.apply(set, undefined, args)
      timers.add(timer)
      return timer
    }
  }) as never
}

const left = () => ({
  fibers: [...waiting].filter((fiber) => !fiber.pollUnsafe()).length,
  timers: [...timers].filter((timer) => !timer._destroyed && timer.hasRef()).length
})

/** Clean-up that has begun when a test ends may take this many turns. */
const maxTurns = 50

aroundEach(async (runTest) => {
  timers.clear()
  waiting.clear()
  await runTest()
  for (let turn = 0; turn < maxTurns && left().fibers + left().timers > 0; turn++) await nextTurn()
  expect(left(), "what the test left running").toEqual({ fibers: 0, timers: 0 })
})
