/**
 * Which of a job's paused fibers goes next. It is the order in which plain Effect would have run them, had the job not
 * stood still: first the rest of the call stack, then microtasks, then what the job scheduled, then events from outside.
 */
import { Heap, type Slots } from "../core/heap.ts"

/** Fibers that pause for the same reason share a place. Lower ranks go first, and ties in arrival order. */
export interface Place {
  readonly rank: number
  readonly arrival: number
  readonly round: number
  /** The argument of `Effect.yieldNowWith`. */
  readonly shift: number
}

export interface InOrder extends Slots {
  readonly place: Place
  readonly arrival: number
  readonly member: { readonly fiber: { readonly id: number } }
}

/**
 * An event from outside lets the job's own forks and yields go first for this many rounds. That is enough for a
 * concurrent Stream to start, and still lets a timeout end a loop that yields for ever.
 */
const handedRounds = 8

/** A timer waits longer than a value, so that a late timeout does not discard a message that has come. */
const timerRounds = 16

let arrivals = 0

export const nextArrival = (): number => ++arrivals

export const byPlace = (a: InOrder, b: InOrder): number =>
  a.place.rank - b.place.rank ||
  a.place.arrival - b.place.arrival ||
  a.arrival - b.arrival ||
  a.member.fiber.id - b.member.fiber.id

/** Whether the fibers in a place stopped between two steps, and not at a wait. */
export const isStopped = (place: Place | undefined): boolean => place !== undefined && place.rank < 0

export class Order<A extends InOrder> extends Heap<A> {
  /** A round lasts until the job comes to a place that was made in it. */
  #round = 0
  /** The latest place that it has come to, of those at a wait. */
  #reached = 0

  constructor() {
    super("orderSlot", byPlace)
  }

  /** For the fiber that is cut and those that stop because it did. They go before any that stopped earlier. */
  top(): Place {
    return this.#place(-1 - nextArrival())
  }

  /** For a fiber that could have gone on by itself: after a settled promise, or after an urgent stretch. */
  afterStopped(): Place {
    return this.#place(-1)
  }

  /** For what the job has scheduled. As in Effect, a dispatcher's task joins its `last` one if that still waits. */
  scheduled(shift: number, last?: Place): Place {
    const joins = last !== undefined && last.arrival > this.#reached && last.shift === shift
    return joins ? last : this.#place(Math.max(0, this.#round + shift), shift)
  }

  /** For a fiber that something outside the job has woken or started. */
  woken(byTimer: boolean): Place {
    return this.#place(this.#round + (byTimer ? timerRounds : handedRounds))
  }

  /** For a fiber at Effect's limit of operations. It has run for long, so all that waits goes first. */
  last(): Place {
    this.#round += timerRounds
    return this.scheduled(0)
  }

  /** Notes that the job has come to a place. */
  reach(place: Place): void {
    if (isStopped(place)) return
    if (place.round === this.#round) this.#round++
    this.#reached = Math.max(this.#reached, place.arrival)
  }

  #place(rank: number, shift = 0): Place {
    return { rank, arrival: nextArrival(), round: this.#round, shift }
  }
}
