/** A fiber's private fields. `test/effect` pins every assumption in this folder, on both ends of the peer range. */
import type { Cause } from "effect/Cause"
import * as Exit from "effect/Exit"
import * as Fiber from "effect/Fiber"
import type { Supervisor } from "effect/Supervisor"
import { warnOfChange } from "./check.ts"

export type AnyFiber = Fiber.Fiber<unknown, unknown>

export const kind = "~effect/Effect/identifier"

/** An entry of a fiber's stack. */
export interface Frame {
  readonly [kind]?: string
  readonly payload?: unknown
  readonly effect?: unknown
}

export interface Internals extends AnyFiber {
  supervisor: Supervisor | undefined
  readonly interruptible: boolean
  _interruptedCause: unknown
  _deferredInterrupt: boolean
  readonly _observers: unknown
  readonly _children: Set<AnyFiber> | undefined
  readonly _stack: ReadonlyArray<Frame>
  evaluate: (effect: Frame) => void
}

/** Whether the fiber's Effect is as this folder expects. If not, the library uses only Effect's public interface. */
export const isSupported = (fiber: AnyFiber): boolean =>
  "supervisor interruptible _stack _interruptedCause _deferredInterrupt _children _observers getCont succeedWith evaluate"
    .split(" ")
    .every((name) => name in fiber || warnOfChange())

export const stackDepth = (fiber: AnyFiber): number => (fiber as Internals)._stack.length

export const isInterrupted = (fiber: AnyFiber): boolean => (fiber as Internals)._interruptedCause !== undefined

export const isInterruptible = (fiber: AnyFiber): boolean => (fiber as Internals).interruptible

/** Interrupts a fiber without waking it. It runs no further step of its own, and cleans up when it is next resumed. */
export const interruptAtNextStep = (fiber: AnyFiber, cause: Cause<never>): void => {
  const internals = fiber as Internals
  internals._interruptedCause ??= cause
  internals._deferredInterrupt ||= internals.interruptible
}

/** The fibers that will end with this one. */
export const childrenOf = (fiber: AnyFiber): Iterable<AnyFiber> => (fiber as Internals)._children ?? []

/** The fibers in what a supervisor is told that a fiber blocks on: one, or those of a race or a join of many. */
export const fibersIn = (blockedOn: unknown): Array<AnyFiber> | undefined => {
  const all = blockedOn instanceof Set || Array.isArray(blockedOn) ? [...(blockedOn as Set<unknown>)] : [blockedOn]
  return all.every(Fiber.isFiber) ? all : undefined
}

/** Gives a test of whether the fiber is still inside the effect that it is in now. */
export const markPosition = (fiber: AnyFiber): (() => boolean) => {
  const stack = (fiber as Internals)._stack
  const top = stack.length - 1
  // The test must not keep the frame, which holds the job from before.
  const frame = new WeakSet(stack.slice(top))
  const root = top < 0 && fiber
  return () => (root ? !root.pollUnsafe() : frame.has(stack[top]!))
}

/** A supervisor may not change a fiber that is being made. This calls `prepare` once it is, before its first step. */
export const beforeStart = (fiber: AnyFiber, prepare: (effect: Frame) => void): void => {
  const internals = fiber as Internals
  const { evaluate } = internals
  internals.evaluate = (effect) => {
    internals.evaluate = evaluate
    prepare(effect)
    internals.evaluate(effect)
  }
}

// The rest are guesses. A wrong one changes only when work runs.

/**
 * The depth at which the running finalizer began, or -1, for an uninterruptible fiber that was not followed there. Its
 * first frame holds the `Exit` to go on with; so does that of `Effect.as`, which is then taken for a finalizer.
 */
export const guessFinalizerDepth = ({ _stack: stack }: Internals): number => {
  let depth = stack.length
  while (depth > 0 && stack[depth - 1]![kind] !== "SetInterruptible") depth--
  return depth > 0 && Exit.isExit(stack[depth]?.payload) ? depth : -1
}

/** A `Semaphore` has its finalizer, which is around no effect, this near to the top of the stack when it blocks. */
const framesOfAWait = 4

/** For a fiber that blocked unsupervised. A wait for other fibers has clean-up, and so has some I/O. */
export const mayWaitForFibers = (fiber: AnyFiber): boolean => {
  const top = (fiber as Internals)._stack.slice(-framesOfAWait)
  return top.at(-1)?.[kind] === "AsyncFinalizer" || top.some((frame) => frame[kind] === "OnExit" && !frame.effect)
}

/** Whether this is the effect with which Atom closes a scope: `Effect.catchCause` straight around `Scope.close`. */
export const mayCloseScope = (effect: Frame): boolean => {
  const inner = (effect as Record<string, Frame | undefined>)["~effect/Effect/args"]
  return effect[kind] === "OnFailure" && inner?.[kind] === "WithFiber"
}
