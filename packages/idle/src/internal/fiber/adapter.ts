/**
 * The only code that knows how Effect talks to a scheduler, and what is private there. It turns that into plain facts
 * in each fiber's record. `adapter.test.ts` pins every assumption, and CI runs it on both ends of the peer range.
 */
import * as Context from "effect/Context"
import * as Exit from "effect/Exit"
import * as Fiber from "effect/Fiber"
import * as Supervisor from "effect/Supervisor"
import type { Loop } from "../core/loop.ts"
import { Line, type Patience } from "./line.ts"
import { type AnyFiber, FiberRecord, type LaneFacts, type Thread } from "./record.ts"
import { inheritWork } from "./work.ts"

export const thread: Thread = {
  turn: undefined,
  fiber: undefined,
  cache: undefined,
  budget: undefined,
  unasked: false,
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
  make()
  call.claim = undefined
  return claim.lane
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
  readonly _interruptedCause: unknown
  readonly _dispatcher: unknown
  readonly _children: Set<AnyFiber> | undefined
  readonly _stack: ReadonlyArray<Frame>
  /** Pops the stack down to the next frame that has this continuation. */
  getCont(continuation: string): Frame | undefined
}

const stackOf = (fiber: AnyFiber): ReadonlyArray<Frame> => (fiber as Internals)._stack

export const stackDepth = (fiber: AnyFiber): number => stackOf(fiber).length

export const isInterrupted = (fiber: AnyFiber): boolean => (fiber as Internals)._interruptedCause !== undefined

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

/** Effect announces neither a finalizer nor an interruption, so a watched fiber gets a prototype that does. */
const watchedPrototype = /* @__PURE__ */ memoize((base: Internals): object => ({
  __proto__: base,
  // A change of scheduler drops the dispatcher, and the next may be made at any step.
  get currentDispatcher(): unknown {
    const fiber = this as unknown as Internals
    if (!fiber._dispatcher) claiming(() => Reflect.get(base, "currentDispatcher", fiber))
    return fiber._dispatcher
  },
  getCont(this: Internals, continuation: string): Frame | undefined {
    const frame = base.getCont.call(this, continuation)
    const record = this[recordKey]
    record.settledDepth = this._stack.length
    return this.interruptible && record.finalizerDepth < 0 ? frame : followFinalizers(this, frame, continuation)
  },
  interruptUnsafe(this: Internals, ...args: Parameters<AnyFiber["interruptUnsafe"]>): void {
    thread.unasked = false
    base.interruptUnsafe.apply(this, args)
    // Effect does not resume a fiber that is uninterruptible.
    this[recordKey].parked?.resume()
  }
}))

/** The fiber's record, if it is being watched. */
export const peek = (fiber: AnyFiber | undefined): FiberRecord | undefined => (fiber as Internals)?.[recordKey]

/** The fiber's record. From the first call on, it is kept up to date. */
export const watch = (fiber: AnyFiber): FiberRecord => {
  let record = peek(fiber)
  if (record) return record
  const internals = Object.setPrototypeOf(fiber, watchedPrototype(Object.getPrototypeOf(fiber))) as Internals
  record = internals[recordKey] = new FiberRecord(fiber)
  internals.supervisor = alongside(internals.supervisor)
  if (!internals.interruptible) record.finalizerDepth = guessFinalizerDepth(internals._stack)
  return record
}

// The guesses. Each errs towards running work sooner.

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
  const top = stackOf(fiber)[stackDepth(fiber) - 1]
  return top?.[kind] === "AsyncFinalizer" || isBareFinalizer(top)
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

// The supervisor, which gives the exact parent of each fiber and what it blocks on.

const supervisor: Supervisor.Supervisor = {
  onStart: (fiber, forker) => {
    const record = watch(fiber)
    // A runner or a runtime starts a fiber with no parent.
    const parent = (record.parent = peek(forker ?? Fiber.getCurrent()))
    inheritWork(record, forker === undefined)
    if (!parent) return
    ;(parent.children ??= new Set()).add(record)
    parent.credit?.onFork(record)
  },
  onEnd: (fiber) => {
    const record = watch(fiber)
    record.parent?.children?.delete(record)
    if (record.children) for (const child of record.children) child.parent = undefined
    record.parent = record.children = undefined
    record.credit?.onChange()
  },
  onBlock: (fiber, blockedOn) => {
    if (blockedOn === undefined) return
    const record = watch(fiber)
    record.blockedOn = fiber.getRef(OnTimer) ? undefined : blockedOn
    installLine(blockedOn)
    record.credit?.onChange()
  },
  onUnblock: (fiber) => {
    const record = watch(fiber)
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

/** The context in which a fiber's forks are watched from their start. */
export const watchingForks = (fiber: AnyFiber): Context.Context<never> =>
  fiber.cache.supervisor === supervisor
    ? fiber.context
    : Context.add(fiber.context, Supervisor.Supervisor, alongside(fiber.cache.supervisor))
