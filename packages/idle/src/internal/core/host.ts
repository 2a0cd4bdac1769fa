/**
 * Withdraws a request. A host returns `undefined` instead when the platform refuses the request for now, as Cloudflare
 * Workers do at module scope; it is asked again when more work arrives.
 */
export type Cancel = (() => void) | undefined

/** A stretch of idle time, at most 50 ms. */
export interface Period {
  /** Milliseconds left. It may drop to 0 at any moment, when other work turns up. */
  readonly timeRemaining: () => number
}

/** What idle work needs from a platform. No callback may be called before its request returns, or more than once. */
export interface Host {
  /** The length of a slice in milliseconds, unless a scheduler sets its own. */
  readonly slice: number
  /** Whether calls belong to the request that asked for them, and are dropped with it. Requests then share no loop. */
  readonly perRequest?: boolean | undefined
  /** The timeout in milliseconds of a job that has begun and has none of its own. With 0, such a job never waits. */
  readonly begunTimeout?: number | undefined
  /** A monotonic clock in milliseconds. */
  readonly now: () => number
  /** Calls back when the next period starts. */
  readonly requestPeriod: (callback: (period: Period) => void) => Cancel
  /**
   * Calls back when nothing else is waiting for the thread, even between periods. Such a gap promises no time, so it
   * is good for one slice of work that needs no deadline.
   */
  readonly requestGap?: (callback: () => void) => Cancel
  /** Whether input is waiting for the thread. The slice then ends early. */
  readonly hasInput?: (() => boolean) | undefined
  /** Calls back as soon as other work has had its turn. */
  readonly post: (callback: () => void) => Cancel
  /** Is told when a task is added. */
  readonly onWork?: () => void
  /** Says that a slice which went on in microtasks has ended, so that they are not taken for other work. */
  readonly endSlice?: () => void
  /** Calls back after a delay. The timer keeps a server process alive unless `keepAlive` is false. */
  readonly setTimer: (callback: () => void, millis: number, keepAlive?: boolean) => Cancel
  /** Ties a callback to the caller's `AsyncLocalStorage` stores. */
  readonly bindContext: <A>(callback: (a: A) => void) => (a: A) => void
  /** Reports an error that has no caller to go to. */
  readonly reportError: (error: unknown) => void
  /** Whether the page is hidden or being left. Always false where there is no page. */
  readonly isHidden: () => boolean
  /** Calls back each time that the page is hidden or left, and `onShown` when it is back, until the result is called. */
  readonly onHidden: (callback: (leaving: boolean) => void, onShown?: () => void) => () => void
}

/** The part of a host that the loop and jobs use. */
export interface LoopHost extends Omit<Host, "bindContext" | "isHidden" | "onHidden"> {
  /** Set on a host for urgent or time-sliced work, which is always idle: the host whose thread it shares. */
  readonly beside?: LoopHost
  readonly isTimeSliced?: boolean
}
