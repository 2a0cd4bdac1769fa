import { countdown, maxPeriodMillis } from "../core/deadline.ts"
import type { Cancel, LoopHost, Period } from "../core/host.ts"
import { defineHost } from "./define.ts"
import { fallbackHost } from "./fallback.ts"
import { frameMillis } from "./frame.ts"
import { byTurn } from "./messages.ts"
import { attempt, globals, outsideCaller, shared } from "./platform.ts"
import type { Send } from "./watchdog.ts"

/** A key press waits for at most one slice; below this, posting the next slice costs more than it saves. */
const sliceMillis = 0.5

/** Where a slice sees input arrive, only timers and messages wait for its end. */
const watchfulSliceMillis = 4

/** The period when a polyfill gives no usable deadline. It is short, because nothing says that the page is idle. */
const substituteMillis = 4

/** Idle callbacks, ours and the page's, rank below background tasks. A chain of gaps rests this often to let them in. */
const restEveryMillis = 100

/** A long wait asks again this often, in case its request was dropped. */
const repeatMillis = 250

/** In a period, a background task comes at once. That of `scheduler-polyfill` takes longer: it waits for the next period. */
const promptMillis = 4

/** Background tasks are passed over once this many more were slow than prompt. A page that is loading has a few. */
const slowLimit = 4

/** Polyfills pass no deadline, a broken one, one that never falls, or one that has timed out though none was set. */
const toPeriod = (deadline: Partial<IdleDeadline> | undefined, now: () => number): Period => {
  const live = (): number | undefined => attempt(() => deadline!.timeRemaining!())
  const works = live()! >= 0 && !deadline!.didTimeout
  const cap = countdown(now, works ? maxPeriodMillis : substituteMillis)
  return works ? { timeRemaining: () => Math.max(0, Math.min(live()!, cap.timeRemaining())) || 0 } : cap
}

/**
 * A long period's deadline does not fall when an animation begins: the browser gives later callbacks new ones. So a
 * period that several callbacks share must end at the next frame.
 */
export const endAtNextFrame = (period: { timeRemaining: () => number }): void => {
  if (ending.has(period) || period.timeRemaining() <= frameMillis) return
  ending.add(period)
  const end = (): void => {
    period.timeRemaining = () => 0
  }
  outsideCaller(() => requestAnimationFrame(end))
}

const ending = new WeakSet<object>()

export const hasIdleCallback = (): boolean =>
  typeof requestIdleCallback === "function" && !shared().unusable.has(requestIdleCallback)

export const nativeRequest = (): unknown => globalThis.requestIdleCallback

export const nativeCancel = (): ((handle: number) => void) | undefined => globalThis.cancelIdleCallback

/** For the library's own `requestIdleCallback`: the global that a host took for the platform's, if a host is the caller. */
export const globalThatLedTo = (callback: object): object | undefined => shared().asking ?? shared().asked.get(callback)

export const passOver = (idleCallback: object): void => void shared().unusable.add(idleCallback)

// No timeout is passed, because the loop's own timer is reliable where some implementations are not.
const byIdleCallback: Send<[IdleDeadline]> = (answer, isRepeat) => {
  const state = shared()
  const ask = requestIdleCallback
  const onIdle = (deadline: IdleDeadline): void => answer([deadline])
  // After input, Chromium can grant no period until the next frame, which may never come.
  if (isRepeat) attempt(() => requestAnimationFrame(() => {}))
  state.asked.set(onIdle, ask)
  state.asking = ask
  const sent = attempt(() => [ask(onIdle)] as const)
  state.asking = undefined
  if (!sent) passOver(ask)
  if (!hasIdleCallback()) throw new Error()
  return () => cancelIdleCallback(sent![0])
}

/** The page is idle when the browser says so. */
export const nativeHost: () => LoopHost = /* @__PURE__ */ defineHost(({ now, request, setTimer }) => {
  const hasBackground = !!globals.scheduler?.postTask
  const scheduling = globals.navigator?.scheduling
  const hasInput = scheduling?.isInputPending && ((): boolean => !!attempt(() => scheduling.isInputPending!()))
  const byMessage = byTurn()
  let slow = hasBackground ? 0 : slowLimit
  let periodEnd = -Infinity
  let restAt = 0

  /** A background task runs only when the page has no other. */
  const inBackground: Send<void> = (task) =>
    void globals.scheduler!.postTask!(task, { priority: "background" })?.catch?.(() => slow++)

  // Asking for a new period after each slice would forfeit the rest of this one.
  const send: Send<void> = (task) => {
    const start = now()
    const timed = (): void => {
      slow += now() - start > promptMillis ? 1 : -1
      task()
    }
    return slow < slowLimit ? inBackground(timed) : byMessage!(task)
  }

  /** Makes a request, if need be after the thread has rested for the shortest time that a timer allows. */
  const afterRest = (rests: boolean, ask: () => Cancel): Cancel => {
    const onTimer = (): void => {
      cancel = ask()
    }
    let cancel = rests ? setTimer(onTimer, 1) : ask()
    return cancel && (() => cancel?.())
  }

  const requestPeriod = (callback: (period: Period) => void): Cancel => {
    const onAnswer = (answer?: [IdleDeadline]): void => {
      if (answer) {
        const period = toPeriod(answer[0], now)
        periodEnd = now() + period.timeRemaining()
        restAt = now() + restEveryMillis
        callback(period)
      } else {
        cancel = fallbackHost().requestPeriod(callback)
      }
    }
    let cancel = request(byIdleCallback, repeatMillis, onAnswer, true) ?? fallbackHost().requestPeriod(callback)
    return cancel && (() => cancel?.())
  }

  return {
    slice: hasInput ? watchfulSliceMillis : sliceMillis,
    send,
    hasInput,
    // Firefox's clock can end a period early, and a request that is made in that moment waits for 50 ms.
    requestPeriod: (callback) => afterRest(Math.abs(now() - periodEnd) <= 1, () => requestPeriod(callback)),
    // Periods leave out much of Chromium's free time: while a user types, three quarters of it. No other browser has
    // `navigator.scheduling`, and none needs gaps: Firefox would drop frames for them.
    requestGap: (callback) =>
      hasBackground && scheduling
        ? afterRest(now() >= restAt, () => {
            if (now() >= restAt) restAt = now() + restEveryMillis
            return request(inBackground, repeatMillis, callback, true)
          })
        : undefined
  }
})
