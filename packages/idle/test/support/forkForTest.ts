import { Effect } from "effect"
import { onTestFinished } from "vitest"

/** Starts a root fiber, which is interrupted when the test ends. */
export const forkForTest = <A, E>(effect: Effect.Effect<A, E>) => {
  const fiber = Effect.runFork(effect)
  onTestFinished(() => fiber.interruptUnsafe())
  return fiber
}
