/**
 * The only code that knows Effect's private parts. It reads some of a fiber's fields, and replaces four of its methods.
 * `patches.test.ts` pins every assumption, and CI runs it on both ends of the peer range.
 */
import type { Cause } from "effect/Cause"
import * as Context from "effect/Context"
import type { TransactionMeta } from "effect/Effect"
import * as Exit from "effect/Exit"
import type { Supervisor } from "effect/Supervisor"
import type { Registry } from "./atomBuild.ts"
import { warnOfChange } from "./check.ts"
import { askAgain, currentFiber, stopForCut, takeInlineStep } from "../fiber/current.ts"
import { type AnyFiber, type Member, memberKey, resumeIfPaused } from "../fiber/member.ts"

const kind = "~effect/Effect/identifier"
const onSuccess = "~effect/Effect/successCont"

interface Frame {
  readonly [kind]?: string
  readonly payload?: unknown
  readonly effect?: unknown
}

interface Internals extends AnyFiber {
  [memberKey]: Member
  supervisor: Supervisor | undefined
  readonly interruptible: boolean
  _interruptedCause: unknown
  _deferredInterrupt: boolean
  readonly _observers: unknown
  readonly _children: Set<AnyFiber> | undefined
  readonly _stack: ReadonlyArray<Frame>
  /** Pops the stack down to the next frame that has this continuation. */
  getCont: (continuation: string) => Frame | undefined
  /** Goes on to the next continuation without a step, or gives an `Exit`, which takes one. */
  succeedWith: (value: unknown) => unknown
  interruptUnsafe: AnyFiber["interruptUnsafe"]
  setContext: AnyFiber["setContext"]
  evaluate: (effect: Frame) => void
}

// The check.

/** Whether the fiber's Effect is as this file expects. If not, the library uses only Effect's public interface. */
export const isSupported = (fiber: AnyFiber): boolean =>
  "supervisor interruptible _stack _interruptedCause _deferredInterrupt _children _observers getCont succeedWith evaluate"
    .split(" ")
    .every((name) => name in fiber || warnOfChange())

// A fiber's fields.

const stackOf = (fiber: AnyFiber): ReadonlyArray<Frame> => (fiber as Internals)._stack

export const stackDepth = (fiber: AnyFiber): number => stackOf(fiber).length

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

/** Gives a test of whether the fiber is still inside the effect that it is in now. */
export const markPosition = (fiber: AnyFiber): (() => boolean) => {
  const stack = (fiber as Internals)._stack
  const top = stack.length - 1
  // The test must not keep the frame, which holds the job from before.
  const frame = new WeakSet(stack.slice(top))
  const root = top < 0 && fiber
  return () => (root ? !root.pollUnsafe() : frame.has(stack[top]!))
}

/** Ties a member to its fiber, and gives the fiber one more supervisor. */
export const attach = (member: Member, alongside: (other: Supervisor | undefined) => Supervisor): Member => {
  const internals = member.fiber as Internals
  internals.supervisor = alongside(internals.supervisor)
  internals[memberKey] = member
  return member
}

// A fiber's methods.

type OnInterrupt = (member: Member) => void

/** Gives the context to set instead. */
type OnContext = (member: Member, context: Context.Context<never>) => Context.Context<never>

/** Follows a fiber into and out of finalizers. `frame` has just been popped, and is about to continue. */
const followFinalizers = (fiber: Internals, frame: Frame | undefined, continuation: string): Frame | undefined => {
  const member = fiber[memberKey]
  const stack = fiber._stack
  const depth = stack.length
  const began = member.finalizerDepth
  if (began >= 0 && depth > began) return frame
  const leave = (withExit: boolean): void => {
    if (began < 0) return
    // The way from one finalizer straight to the next is clean-up too.
    let next = depth - 1
    while (stack[next]?.[kind] === "SetInterruptible") next--
    member.finalizerDepth = withExit && stack[next]?.[kind] === "OnExit" ? depth : -1
    askAgain()
  }
  if (frame?.[kind] !== "OnExit") {
    leave(depth === began)
    return frame
  }
  return {
    [continuation]: (...args: Array<unknown>): unknown => {
      const next = (frame as Record<string, (...args: Array<unknown>) => unknown>)[continuation]!(...args)
      // `provideService` and the like leave nothing to run.
      if (Exit.isExit(next)) leave(true)
      else member.finalizerDepth = depth
      return next
    }
  }
}

/** A frame that gives a value back as an effect, so that the scheduler is asked before the real continuation runs. */
const asStep = {
  [onSuccess]: (value: unknown, fiber: Internals) => {
    // Plain Effect would not have counted this step.
    fiber[memberKey].ops--
    return Exit.succeed(value)
  }
} as Frame

type Methods = Pick<Internals, "getCont" | "succeedWith" | "interruptUnsafe" | "setContext">

/** Effect announces no finalizer, interruption, change of context or inline work. These methods do. */
const wrap = (
  { getCont, interruptUnsafe, setContext, succeedWith }: Methods,
  onInterrupt: OnInterrupt,
  onContext: OnContext
): Methods => ({
  getCont(this: Internals, continuation) {
    if (currentFiber !== this && continuation === onSuccess && stopForCut(this)) return asStep
    const frame = getCont.call(this, continuation)
    return this.interruptible && this[memberKey].finalizerDepth < 0
      ? frame
      : followFinalizers(this, frame, continuation)
  },
  succeedWith(this: Internals, value) {
    return takeInlineStep(this) ? succeedWith.call(this, value) : Exit.succeed(value)
  },
  interruptUnsafe(this: Internals, ...args) {
    askAgain()
    interruptUnsafe.apply(this, args)
    // Effect does not resume a fiber that is uninterruptible.
    resumeIfPaused(this[memberKey])
    onInterrupt(this[memberKey])
  },
  setContext(this: Internals, context) {
    setContext.call(this, onContext(this[memberKey], context))
  }
})

/** By the `getCont` that they wrap, which may be that of another copy of Effect or of this library. */
const wrapped = new WeakMap<object, Methods>()

export const patch = (member: Member, onInterrupt: OnInterrupt, onContext: OnContext): void => {
  const fiber = member.fiber as Internals
  const methods = wrapped.get(fiber.getCont) ?? (isSupported(fiber) && wrap(fiber, onInterrupt, onContext))
  if (!methods) return
  wrapped.set(fiber.getCont, methods)
  Object.assign(fiber, methods)
  member.patched = true
  if (!fiber.interruptible) member.finalizerDepth = guessFinalizerDepth(fiber._stack)
}

// The guesses. A wrong one changes only when work runs.

/**
 * For a fiber that was already uninterruptible when it was patched. A finalizer's first frame holds the `Exit` to go on
 * with; so does that of `Effect.as`, which is then taken for a finalizer.
 */
const guessFinalizerDepth = (stack: ReadonlyArray<Frame>): number => {
  let depth = stack.length
  while (depth > 0 && stack[depth - 1]![kind] !== "SetInterruptible") depth--
  return depth > 0 && Exit.isExit(stack[depth]?.payload) ? depth : -1
}

/** A finalizer that a primitive pushed for itself, rather than one around an effect. */
const isBareFinalizer = (frame: Frame | undefined): boolean => frame?.[kind] === "OnExit" && frame.effect === undefined

/** A `Semaphore` has its finalizer this near to the top of the stack when it blocks. */
const framesOfAWait = 4

/** For a fiber that blocked before it had a member. A wait for other fibers has clean-up, and so has some I/O. */
export const mayWaitForFibers = (fiber: AnyFiber): boolean => {
  const top = stackOf(fiber).slice(-framesOfAWait)
  return top[top.length - 1]?.[kind] === "AsyncFinalizer" || top.some(isBareFinalizer)
}

// Semaphores and pools.

export interface WithWaiters {
  waiters: Set<object>
  /** In a pool, a free item. */
  readonly availableHead?: unknown
}

/** The part of a `Semaphore` or `Pool` that holds its waiters. */
export const waitersOf = (resource: object): WithWaiters | undefined => {
  const isPool = "~effect/Pool" in resource
  if (!isPool && !("~effect/Semaphore" in resource)) return undefined
  const state = (isPool ? (resource as { state?: object }).state : resource) as WithWaiters | undefined
  if (state?.waiters instanceof Set) return state
  return warnOfChange()
}

// Services, by their keys. To import them would bundle them.

export const optionalService = <A>(key: string): Context.Reference<A | undefined> =>
  Context.Reference<A | undefined>(key, { defaultValue: () => undefined })

export const Transaction: Context.Reference<TransactionMeta | undefined> =
  /* @__PURE__ */ optionalService("effect/Effect/Transaction")

export const AtomRegistry: Context.Reference<Registry | undefined> = /* @__PURE__ */ optionalService(
  "~effect/reactivity/AtomRegistry"
)

// Atoms.

/**
 * Atom flushes each fiber that it starts, only to learn whether it is done already. So it does that before it listens
 * for the fiber's end, unlike an IndexedDB upgrade in an atom.
 */
export const isStartedByAtom = (fiber: AnyFiber): boolean =>
  !!fiber.getRef(AtomRegistry) && !(fiber as Internals)._observers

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

/** A guess at the effect with which Atom closes a scope: `Effect.catchCause` straight around `Scope.close`. */
export const mayCloseScope = (effect: Frame): boolean => {
  const inner = (effect as Record<string, Frame | undefined>)["~effect/Effect/args"]
  return effect[kind] === "OnFailure" && inner?.[kind] === "WithFiber"
}
