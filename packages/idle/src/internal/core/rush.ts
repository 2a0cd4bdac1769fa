/**
 * Where queues start the tasks that need no idle time. A page that has just been hidden may get no later turn, so work
 * here can run at once. All of it shares one allowance for each turn of the platform, and then gives the thread back.
 */
import type { LoopHost } from "./host.ts"
import { type Loop, loopOf } from "./loop.ts"

/** As for other urgent work: with an overrun, half a frame. */
const turnMillis = 7

/** What is not done in a page's last turn is lost, but the user waits for the next page meanwhile. */
const lastTurnMillis = 500

/** Ends a turn whose clock stands still. */
const maxRunsPerTurn = 10_000

interface Turn {
  readonly start: number
  millis: number
  runs: number
}

export class Rush {
  readonly loop: Loop
  readonly #host: LoopHost
  /** The loop's open requests, each as the function that answers it. */
  readonly #requests = new Set<() => void>()
  /** Set from the first work of a turn until a post shows that the thread was given back. */
  #turn: Turn | undefined

  /** The host's posts must need no idle time. */
  constructor(host: LoopHost) {
    const period = { timeRemaining: () => this.#timeLeft() }
    this.#host = host
    this.loop = loopOf({
      ...host,
      slice: 1,
      // The rush itself is one request's.
      perRequest: false,
      post: (callback) => this.#request(callback),
      requestPeriod: (callback) => this.#request(() => callback(period))
    })
  }

  /** Runs a slice before it returns, unless this turn's allowance is used up. */
  runNow(isLastTurn: boolean): void {
    const [answer] = this.#requests
    if (!answer) return
    const turn = this.#openTurn()
    if (isLastTurn) turn.millis = lastTurnMillis
    if (this.loop.isOpen || this.#timeLeft() <= 0) return
    turn.runs++
    answer()
  }

  #timeLeft(): number {
    const turn = this.#turn
    return turn && turn.runs < maxRunsPerTurn ? turn.start + turn.millis - this.#host.now() : 0
  }

  #openTurn(): Turn {
    if (this.#turn) return this.#turn
    const turn = { start: this.#host.now(), millis: turnMillis, runs: 0 }
    this.#turn = turn
    this.#host.post(() => this.#endTurn(turn))
    return turn
  }

  #endTurn(turn: Turn | undefined): void {
    if (this.#turn === turn) this.#turn = undefined
  }

  #request(callback: () => void): () => void {
    const turn = this.#turn
    const withdraw = (): void => {
      this.#requests.delete(answer)
      cancel?.()
    }
    const answer = (): void => {
      withdraw()
      this.#openTurn()
      callback()
    }
    const cancel = this.#host.post(() => {
      this.#endTurn(turn)
      answer()
    })
    this.#requests.add(answer)
    return withdraw
  }
}
