/**
 * The only code that knows how Effect talks to a scheduler, and what is private there. It turns that into plain facts
 * in each fiber's record. `adapter.test.ts` pins every assumption, and CI runs it on both ends of the peer range.
 */
import type { Cause } from "effect/Cause"
import * as Context from "effect/Context"
import * as Exit from "effect/Exit"
import * as Fiber from "effect/Fiber"
import * as Supervisor from "effect/Supervisor"
import type { Loop } from "../core/loop.ts"
import { Line, type Patience } from "./line.ts"
import { type AnyFiber, FiberRecord, type LaneFacts, type Thread } from "./record.ts"
import { CurrentWork, inheritWork } from "./work.ts"

export const thread: Thread = {
  turn: undefined,
  fiber: undefined,
  cache: undefined,
  budget: undefined,
  unasked: false,
  countedOp: 0,
  parked: new Set(),
  openLoans: new Set()
}

/** Makes a function that keeps one value for each key, for as long as the key lives. */
export const memoize = <K extends object, V>(make: (key: K) => V): ((key: K) => V) => {
  const values = new WeakMap<K, V>()
  return (key) => values.get(key) ?? values.set(key, make(key)).get(key)!
}

// The protocol. Effect tells a dispatcher nothing about who calls it, and may wrap a scheduler in another (`TestClock`
// does). So these facts go along the synchronous call stack.

export const call: {
  /** Set by `shouldYield` when it stops a fiber. The next task to be scheduled is that fiber's resumption. */
  park: ((resume: () => void) => void) | undefined
  /** The priority of the `Effect.yieldNowWith` that is being resumed. */
  yieldPriority: number
  /** Set while a dispatcher is being made for a fiber, rather than for a user. The lane that makes it signs here. */
  claim: { lane?: LaneFacts } | undefined
} = { park: undefined, yieldPriority: 0, claim: undefined }

/** Calls `make`, which may ask for a fiber's dispatcher, and gives the lane that was asked. */
export const claiming = (make: () => unknown): LaneFacts | undefined => {
  const claim: typeof call.claim = (call.claim = {})
  try {
    make()
    return claim.lane
  } finally {
    call.claim = undefined
  }
}

// The private parts of a fiber.

const kind = "~effect/Effect/identifier"
const recordKey = /* @__PURE__ */ Symbol()

interface Frame {
  readonly [kind]?: string
  readonly payload?: unknown
  readonly effect?: unknown
}

interface Internals extends AnyFiber {
  [recordKey]: FiberRecord
  supervisor: Supervisor.Supervisor | undefined
  readonly interruptible: boolean
  _interruptedCause: unknown
  _deferredInterrupt: boolean
  readonly _dispatcher: unknown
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
  const frame = stack[top]
  return () => stack[top] === frame && fiber.pollUnsafe() === undefined
}

/** Follows a fiber into and out of finalizers. `frame` has just been popped, and is about to continue. */
const followFinalizers = (fiber: Internals, frame: Frame | undefined, continuation: string): Frame | undefined => {
  const record = fiber[recordKey]
  const stack = fiber._stack
  const depth = stack.length
  const began = record.finalizerDepth
  if (began >= 0 && depth > began) return frame
  const leave = (withExit: boolean): void => {
    if (began < 0) return
    // The way from one finalizer straight to the next is clean-up too.
    let next = depth - 1
    while (stack[next]?.[kind] === "SetInterruptible") next--
    record.finalizerDepth = withExit && stack[next]?.[kind] === "OnExit" ? depth : -1
    thread.unasked = false
  }
  if (frame?.[kind] !== "OnExit") return (leave(depth === began), frame)
  return {
    [continuation]: (...args: Array<unknown>): unknown => {
      const next = (frame as Record<string, (...args: Array<unknown>) => unknown>)[continuation]!(...args)
      // `provideService` and the like leave nothing to run.
      if (Exit.isExit(next)) leave(true)
      else record.finalizerDepth = depth
      return next
    }
  }
}

type Hooks = Pick<Internals, "getCont" | "succeedWith" | "interruptUnsafe" | "setContext">

/** Effect announces no finalizer, interruption or inline work, so a watched fiber gets methods that do. */
const wrap = ({ getCont, interruptUnsafe, setContext, succeedWith }: Hooks): Hooks => ({
  getCont(this: Internals, continuation) {
    const frame = getCont.call(this, continuation)
    const record = this[recordKey]
    record.settledDepth = this._stack.length
    return this.interruptible && record.finalizerDepth < 0 ? frame : followFinalizers(this, frame, continuation)
  },
  succeedWith(this: Internals, value) {
    // The first continuation is part of the step that produced its value.
    const inline =
      thread.fiber !== this || (thread.unasked && (thread.countedOp === this.currentOpCount || thread.budget!.step()))
    return inline ? succeedWith.call(this, value) : Exit.succeed(value)
  },
  interruptUnsafe(this: Internals, ...args) {
    thread.unasked = false
    interruptUnsafe.apply(this, args)
    // Effect does not resume a fiber that is uninterruptible.
    this[recordKey].parked?.resume()
  },
  setContext(this: Internals, context) {
    setContext.call(this, context)
    // A change of scheduler drops the fiber's dispatcher, and the next must be claimed too.
    if (!this._dispatcher) thread.unasked = false
  }
})

/** By the `getCont` that they wrap, which may be that of another copy of Effect or of this library. */
const wrapped = new WeakMap<object, Hooks>()

/** The fiber's record, if it has one. */
export const peek = (fiber: AnyFiber | undefined): FiberRecord | undefined => (fiber as Internals)?.[recordKey]

/** The fiber's record. From the first call on, it knows what the fiber blocks on. */
export const recordOf = (fiber: AnyFiber): FiberRecord => {
  const internals = fiber as Internals
  if (internals[recordKey]) return internals[recordKey]
  internals.supervisor = alongside(internals.supervisor)
  return (internals[recordKey] = new FiberRecord(fiber))
}

/** The same, and from the first call on the record also follows the fiber's finalizers. */
export const watch = (fiber: AnyFiber): FiberRecord => {
  const record = recordOf(fiber)
  if (record.watched) return record
  record.watched = true
  const internals = fiber as Internals
  let hooks = wrapped.get(internals.getCont)
  if (!hooks) wrapped.set(internals.getCont, (hooks = wrap(internals)))
  // One by one, which is quicker than `Object.assign` or a new prototype.
  internals.getCont = hooks.getCont
  internals.interruptUnsafe = hooks.interruptUnsafe
  internals.succeedWith = hooks.succeedWith
  internals.setContext = hooks.setContext
  if (!internals.interruptible) record.finalizerDepth = guessFinalizerDepth(internals._stack)
  return record
}

// The guesses. A wrong one changes only when work runs.

/**
 * For a fiber that was already uninterruptible when it was first watched. A finalizer's first frame holds the `Exit`
 * to go on with; so does that of `Effect.as`, which is then taken for a finalizer.
 */
const guessFinalizerDepth = (stack: ReadonlyArray<Frame>): number => {
  let depth = stack.length
  while (depth > 0 && stack[depth - 1]![kind] !== "SetInterruptible") depth--
  return depth > 0 && Exit.isExit(stack[depth]?.payload) ? depth : -1
}

/** A finalizer that a primitive pushed for itself, rather than one around an effect. */
const isBareFinalizer = (frame: Frame | undefined): boolean => frame?.[kind] === "OnExit" && frame.effect === undefined

/** For a fiber that blocked before it was watched. A wait for other fibers has clean-up, and so has some I/O. */
export const mayWaitForFibers = (fiber: AnyFiber): boolean => {
  const top = stackOf(fiber).slice(-stepsToBlock - 1)
  return top[top.length - 1]?.[kind] === "AsyncFinalizer" || top.some(isBareFinalizer)
}

/** A `Semaphore` puts a taker in line, with a finalizer, this many steps before it blocks and says on what. */
export const stepsToBlock = 3

/** Whether the fiber may be within those steps. The start of `Effect.scoped` looks the same. */
export const mayBeJoiningLine = ({ fiber, settledDepth }: FiberRecord): boolean =>
  stackOf(fiber)
    .slice(Math.max(settledDepth, stackDepth(fiber) - stepsToBlock))
    .some(isBareFinalizer)

// Semaphores and pools.

interface Waiters {
  waiters: Set<object>
  readonly availableHead?: unknown
}

/** The part of a `Semaphore` or `Pool` that holds its waiters. */
export const waitersOf = (resource: object): Waiters | undefined => {
  const state = "~effect/Pool" in resource ? (resource as { state?: object }).state : resource
  const known = state !== resource || "~effect/Semaphore" in resource
  return known && (state as Waiters | undefined)?.waiters instanceof Set ? (state as Waiters) : undefined
}

/** Describes the running fiber's wait, if it is running as idle work. */
const patience = (): Patience | undefined => {
  const { turn } = thread
  const fiber = Fiber.getCurrent()
  const record = peek(fiber)
  if (!turn || !record || thread.fiber !== fiber || thread.cache !== fiber?.cache) return undefined
  if (record.finalizerDepth >= 0 || record.credit?.lent) return undefined
  const { host }: Loop = turn.loop
  return { now: host.now, timeout: turn.lane.settings.timeout, onOverdue: () => void (record.overdue = true) }
}

/** Both wake their waiters in order and reserve nothing. So from its first idle waiter on, one gets a `Line`. */
const installLine = (resource: object): void => {
  const state = waitersOf(resource)
  if (!state || state.waiters instanceof Line || !patience()) return
  // A pool's newcomer goes to sleep behind any waiter, without a look at the items. A waiter there is its own waker.
  state.waiters = new Line(state.waiters, patience, (waiter) => void (state.availableHead && (waiter as () => void)()))
}

// Atoms.

/** The scheduler of the `AtomRegistry` in a context. Importing that service would bundle the registry. */
export const registrySchedulerIn = (context: Context.Context<never>): unknown =>
  (context.mapUnsafe.get("~effect/reactivity/AtomRegistry") as { scheduler: unknown } | undefined)?.scheduler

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

// The supervisor, which gives the exact parent of each fiber and what it blocks on.

const supervisor: Supervisor.Supervisor = {
  onStart: (fiber, forker) => {
    const record = fiber.getRef(CurrentWork) ? watch(fiber) : recordOf(fiber)
    // A runner or a runtime starts a fiber with no parent.
    const parent = (record.parent = peek(forker ?? Fiber.getCurrent()))
    inheritWork(record, forker === undefined)
    if (!parent) return
    ;(parent.children ??= new Set()).add(record)
    parent.credit?.onFork(record)
  },
  onEnd: (fiber) => {
    const record = recordOf(fiber)
    record.stopwatch?.stop()
    record.parent?.children?.delete(record)
    if (record.children) for (const child of record.children) child.parent = undefined
    record.parent = record.children = undefined
    record.credit?.onChange()
  },
  onBlock: (fiber, blockedOn) => {
    const record = recordOf(fiber)
    record.stopwatch?.stop()
    if (blockedOn === undefined) {
      if (thread.turn && thread.fiber === fiber) thread.turn.lingers = true
      return
    }
    record.blockedOn = fiber.getRef(OnTimer) ? undefined : blockedOn
    installLine(blockedOn)
    record.credit?.onChange()
  },
  onUnblock: (fiber) => {
    const record = recordOf(fiber)
    record.stopwatch?.start()
    if (record.blockedOn === undefined) return
    record.blockedOn = undefined
    record.credit?.onChange()
  }
}

/** True inside a `TestClock`'s sleep, which blocks on a `Latch` and yet is a timer. */
export const OnTimer: Context.Reference<boolean> = /* @__PURE__ */ Context.Reference("effect-idle/OnTimer", {
  defaultValue: () => false
})

const alongside = (other: Supervisor.Supervisor | undefined): Supervisor.Supervisor =>
  other && other !== supervisor ? Supervisor.combine(other, supervisor) : supervisor

/** A context like this one, in which forks get a record at their start. */
export const watchingForks = (context: Context.Context<never>): Context.Context<never> => {
  const other = Context.getOrUndefined(context, Supervisor.Supervisor)
  return other === supervisor ? context : Context.add(context, Supervisor.Supervisor, alongside(other))
}
