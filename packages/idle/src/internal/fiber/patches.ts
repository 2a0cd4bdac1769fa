/**
 * The only code that knows Effect's private parts. It reads some of a fiber's fields, and replaces four of its methods.
 * `patches.test.ts` pins every assumption, and CI runs it on both ends of the peer range.
 */
import type { Cause } from "effect/Cause"
import * as Context from "effect/Context"
import * as Effect from "effect/Effect"
import * as Exit from "effect/Exit"
import type { Supervisor } from "effect/Supervisor"
import { warn } from "../host/platform.ts"
import { askAgain, current } from "./current.ts"
import { type AnyFiber, type Member, memberKey } from "./member.ts"

const kind = "~effect/Effect/identifier"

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

const privateMembers =
  "supervisor interruptible _interruptedCause _deferredInterrupt _children _observers getCont succeedWith evaluate"

let warned = false

const warnOfChange = (): void => {
  if (warned) return
  warned = true
  warn(
    "effect-idle: this version of Effect has changed, so work may not wait for idle time. " +
      "Update effect-idle, or go back to an earlier Effect."
  )
}

/** By the prototype of its fibers, for each copy of Effect. */
const verdicts = new WeakMap<object, boolean>()

/** Whether the fiber's Effect is as this file expects. If not, the library uses only Effect's public interface. */
export const isSupported = (fiber: AnyFiber): boolean => {
  const prototype = Object.getPrototypeOf(fiber) as object
  if (!verdicts.has(prototype)) {
    const finalizer = Effect.onExitPrimitive(Effect.void, () => undefined) as Frame
    const hasMembers = privateMembers.split(" ").every((name) => name in fiber) && Array.isArray(stackOf(fiber))
    verdicts.set(prototype, hasMembers && finalizer[kind] === "OnExit" && !isBareFinalizer(finalizer))
    if (!verdicts.get(prototype)) warnOfChange()
  }
  return verdicts.get(prototype)!
}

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
  const stack = stackOf(fiber)
  const top = stack.length - 1
  // The test keeps neither the fiber, which holds its result, nor the frame, which holds the job from before.
  const frame = new WeakSet(stack.slice(top))
  let ended = false
  if (top < 0) {
    fiber.addObserver(() => {
      ended = true
    })
  }
  return () => (top < 0 ? !ended : frame.has(stack[top]!))
}

/** Ties a member to its fiber, and gives the fiber one more supervisor. */
export const attach = (member: Member, alongside: (other: Supervisor | undefined) => Supervisor): Member => {
  const internals = member.fiber as Internals
  internals.supervisor = alongside(internals.supervisor)
  internals[memberKey] = member
  return member
}

// A fiber's methods.

export interface PatchEvents {
  readonly onInterrupt: (member: Member) => void
  /** Gives the context to set instead. */
  readonly onContext: (member: Member, context: Context.Context<never>) => Context.Context<never>
}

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

type Methods = Pick<Internals, "getCont" | "succeedWith" | "interruptUnsafe" | "setContext">

/** Effect announces no finalizer, interruption, change of context or inline work. These methods do. */
const wrap = ({ getCont, interruptUnsafe, setContext, succeedWith }: Methods, events: PatchEvents): Methods => ({
  getCont(this: Internals, continuation) {
    const frame = getCont.call(this, continuation)
    const member = this[memberKey]
    member.settledDepth = this._stack.length
    return this.interruptible && member.finalizerDepth < 0 ? frame : followFinalizers(this, frame, continuation)
  },
  succeedWith(this: Internals, value) {
    const { budget, countedOp, fiber, opLimit, task } = current
    // The first continuation is part of the step that produced its value, unless another fiber ran in that step.
    const inline = fiber === this ? opLimit > 0 && (countedOp === this.currentOpCount || budget!.step()) : !task
    return inline ? succeedWith.call(this, value) : Exit.succeed(value)
  },
  interruptUnsafe(this: Internals, ...args) {
    askAgain()
    interruptUnsafe.apply(this, args)
    events.onInterrupt(this[memberKey])
  },
  setContext(this: Internals, context) {
    setContext.call(this, events.onContext(this[memberKey], context))
  }
})

/** By the `getCont` that they wrap, which may be that of another copy of Effect or of this library. */
const wrapped = new WeakMap<object, Methods>()

export const patch = (member: Member, events: PatchEvents): void => {
  const fiber = member.fiber as Internals
  if (!isSupported(fiber)) return
  const methods = wrapped.get(fiber.getCont) ?? wrap(fiber, events)
  wrapped.set(fiber.getCont, methods)
  // One by one, which is quicker than `Object.assign` or a new prototype.
  fiber.getCont = methods.getCont
  fiber.interruptUnsafe = methods.interruptUnsafe
  fiber.succeedWith = methods.succeedWith
  fiber.setContext = methods.setContext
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

/** For a fiber that blocked before it had a member. A wait for other fibers has clean-up, and so has some I/O. */
export const mayWaitForFibers = (fiber: AnyFiber): boolean => {
  const top = stackOf(fiber).slice(-stepsToBlock - 1)
  return top[top.length - 1]?.[kind] === "AsyncFinalizer" || top.some(isBareFinalizer)
}

/** A `Semaphore` adds a taker to its waiters, with a finalizer, this many steps before it blocks and says on what. */
export const stepsToBlock = 3

/** Whether the fiber may be within those steps. The start of `Effect.scoped` looks the same. */
export const mayBeJoiningWaiters = ({ fiber, settledDepth }: Member): boolean =>
  stackOf(fiber)
    .slice(Math.max(settledDepth, stackDepth(fiber) - stepsToBlock))
    .some(isBareFinalizer)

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
  warnOfChange()
  return undefined
}

// Services, by their keys. To import them would bundle them.

export const serviceIn = <A>(context: Context.Context<never>, key: string): A | undefined =>
  Context.getOrUndefined(context, { key } as Context.Key<never, A>)

export const transactionIn = (context: Context.Context<never>): Effect.TransactionMeta | undefined =>
  serviceIn(context, "effect/Effect/Transaction")

/** The scheduler of the `AtomRegistry` in a context. */
export const registrySchedulerIn = (context: Context.Context<never>): unknown =>
  serviceIn<{ scheduler: unknown }>(context, "~effect/reactivity/AtomRegistry")?.scheduler

// Atoms.

/**
 * Atom flushes each fiber that it starts, only to learn whether it is done already. So it does that before it listens
 * for the fiber's end, unlike an IndexedDB upgrade in an atom.
 */
export const isStartedByAtom = (fiber: AnyFiber): boolean =>
  !!registrySchedulerIn(fiber.context) && !(fiber as Internals)._observers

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
