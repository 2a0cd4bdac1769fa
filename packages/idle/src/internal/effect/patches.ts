/** Effect announces no finalizer, interruption, change of context or inline work. So four methods of a fiber are wrapped. */
import type { Context } from "effect/Context"
import * as Exit from "effect/Exit"
import type { Supervisor } from "effect/Supervisor"
import { type AnyFiber, type Frame, guessFinalizerDepth, type Internals, isSupported, kind } from "./fiber.ts"
import { askAgain, currentFiber, takeInlineStep } from "./steps.ts"

/** Where a fiber holds what the library knows of it. */
export const memberKey: unique symbol = /* @__PURE__ */ Symbol()

/** The part of that which the methods keep up to date. */
export interface Patched {
  readonly fiber: AnyFiber
  /** Whether the fiber has the methods. It does not if Effect has changed. */
  patched: boolean
  /** The depth of its stack at which the running finalizer began, or -1. */
  finalizerDepth: number
  /** The operations that it ran before its pauses, since it last waited or yielded. */
  ops: number
}

/** The job that has the thread, as the methods see it. */
export interface Cuttable {
  /** Set once a fiber has been cut. The rest of the job then stands still. */
  cut?: boolean
  /** The last fiber that was in the middle of a step at the cut, and has been made to stop at its end. */
  stopped?: AnyFiber
}

/** Whom the methods tell and ask. `onContext` gives the context to set instead. */
type Callbacks<M> = [
  onInterrupt: (member: M) => void,
  onContext: (member: M, context: Context<never>) => Context<never>,
  running: () => Cuttable | undefined
]

interface Methods {
  /** Pops the stack down to the next frame that has this continuation. */
  getCont: (continuation: string) => Frame | undefined
  /** Goes on to the next continuation without a step, or gives an `Exit`, which takes one. */
  succeedWith: (value: unknown) => unknown
  interruptUnsafe: AnyFiber["interruptUnsafe"]
  setContext: AnyFiber["setContext"]
}

type Self<M = Patched> = Internals & Methods & { [memberKey]: M }

/** Ties a member to its fiber, which may have started, and gives that one more supervisor. */
export const attach = <M extends Patched>(member: M, alongside: (other?: Supervisor) => Supervisor): M => {
  const fiber = member.fiber as Self
  fiber.supervisor = alongside(fiber.supervisor)
  fiber[memberKey] = member
  return member
}

/** Follows a fiber into and out of finalizers. `frame` has just been popped, and is about to continue. */
const followFinalizers = (fiber: Self, frame: Frame | undefined, continuation: string): Frame | undefined => {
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

const onSuccess = "~effect/Effect/successCont"

/** A frame that gives a value back as an effect, so that the scheduler is asked before the real continuation runs. */
const asStep = {
  [onSuccess]: (value: unknown, fiber: Self) => {
    // Plain Effect would not have counted this step.
    fiber[memberKey].ops--
    return Exit.succeed(value)
  }
} as Frame

const wrap = <M extends Patched>(
  { getCont, interruptUnsafe, setContext, succeedWith }: Methods,
  [onInterrupt, onContext, running]: Callbacks<M>
): Methods => ({
  getCont(this: Self, continuation) {
    // If another fiber ran inside this one's step and was cut, this one stops too. Only once, as it may be let go on.
    const job = currentFiber !== this && continuation === onSuccess && running()
    if (job && job.cut && !this.cache.preventYield && job.stopped !== this) {
      job.stopped = this
      return asStep
    }
    const frame = getCont.call(this, continuation)
    return this.interruptible && this[memberKey].finalizerDepth < 0
      ? frame
      : followFinalizers(this, frame, continuation)
  },
  succeedWith(this: Self, value) {
    const mayGoOn = currentFiber === this ? takeInlineStep(this) : !running()
    return mayGoOn ? succeedWith.call(this, value) : Exit.succeed(value)
  },
  interruptUnsafe(this: Self<M>, ...args) {
    askAgain()
    interruptUnsafe.apply(this, args)
    onInterrupt(this[memberKey])
  },
  setContext(this: Self<M>, context) {
    setContext.call(this, onContext(this[memberKey], context))
  }
})

/** By the `getCont` that they wrap, which may be that of another copy of Effect or of this library. */
const wrapped = new WeakMap<object, Methods>()

/** Gives a member's fiber the methods. All calls must pass the same callbacks. */
export const patch = <M extends Patched>(member: M, ...callbacks: Callbacks<M>): void => {
  const fiber = member.fiber as Self
  const methods = wrapped.get(fiber.getCont) ?? (isSupported(fiber) && wrap(fiber, callbacks))
  if (!methods) return
  wrapped.set(fiber.getCont, methods)
  Object.assign(fiber, methods)
  member.patched = true
  if (!fiber.interruptible) member.finalizerDepth = guessFinalizerDepth(fiber)
}
