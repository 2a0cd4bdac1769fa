/**
 * The only code that reads a fiber's private state, because the public `Fiber` type does not show interruption or
 * finalizers. If Effect drops a field, idle work still runs and only clean-up is late; `inspect.test.ts` then fails.
 */
import * as Exit from "effect/Exit"
import type * as Fiber from "effect/Fiber"

export type AnyFiber = Fiber.Fiber<unknown, unknown>

const kind = "~effect/Effect/identifier"

interface Frame {
  readonly [kind]?: string
  readonly payload?: unknown
}

interface Internals {
  readonly interruptible?: boolean
  readonly _interruptedCause?: unknown
  readonly _stack?: ReadonlyArray<Frame>
  interruptUnsafe: AnyFiber["interruptUnsafe"]
}

export const isInterrupted = (fiber: AnyFiber): boolean => (fiber as Internals)._interruptedCause !== undefined

export const isUninterruptible = (fiber: AnyFiber): boolean => (fiber as Internals).interruptible === false

export const stackDepth = (fiber: AnyFiber): number => (fiber as Internals)._stack?.length ?? 0

/**
 * Whether the fiber is in a finalizer, rather than in a region that the job made uninterruptible. Both start with a
 * frame that restores interruptibility; only a finalizer's next frame holds the `Exit` to carry on with. With no
 * next frame, the region is starting or ending: the answer is `atEdge`, or yes if another finalizer follows.
 */
export const isFinalizing = (fiber: AnyFiber, atEdge: boolean): boolean => {
  const stack = (fiber as Internals)._stack
  if (!isUninterruptible(fiber) || stack === undefined) return false
  for (let index = stack.length - 1; index >= 0; index--) {
    if (stack[index]![kind] !== "SetInterruptible") continue
    const next = stack[index + 1]
    return next ? Exit.isExit(next.payload) : atEdge || stack[index - 1]?.[kind] === "OnExit"
  }
  return false
}

/** Calls back after each interruption. Effect does not resume an uninterruptible fiber for one, or tell anybody. */
export const watchInterrupts = (fiber: AnyFiber, callback: (fiber: AnyFiber) => void): void => {
  const { interruptUnsafe } = Object.getPrototypeOf(fiber) as Internals
  ;(fiber as Internals).interruptUnsafe = (...args) => {
    interruptUnsafe.apply(fiber, args)
    callback(fiber)
  }
}
