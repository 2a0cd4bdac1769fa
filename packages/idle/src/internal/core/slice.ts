import type { LoopHost } from "./host.ts"

/** Reading the clock costs more than a trivial step. If steps jump to 1 ms, this many still fit in a frame. */
const maxStride = 14

/** The steps in a slice while the clock has never been seen to move in one. Effect's own limit is the same. */
const frozenClockSteps = 2048

/** The same on a deployed Cloudflare Worker, whose clock moves only at I/O. Steps of 0.5 ms then take four frames. */
const perRequestSteps = 128

/** The steps allowed between two ticks of a clock that does move: about 1 ms of trivial ones. */
const coarseClockSteps = 32768

/** Readings of a coarse clock carry rounding errors, which must not cost a whole extra tick. */
const tolerance = 0.001

type Clock = Pick<LoopHost, "now" | "hasInput" | "perRequest">

/** Tells the work in a slice when to stop, reading the clock as seldom as is safe. */
export class SliceClock {
  /** When the slice ends. */
  end = 0
  /** The last reading of the clock. */
  time = 0
  readonly #host: Clock
  #steps = 0
  #stepsAtTick = 0
  #stepsPerTick: number
  #countdown = 0

  constructor(host: Clock) {
    this.#host = host
    this.#stepsPerTick = host.perRequest ? perRequestSteps : frozenClockSteps
  }

  begin(time: number): void {
    this.time = time
    this.#steps = 0
    this.#stepsAtTick = 0
    this.#countdown = 0
  }

  /** A number that changes with each step. */
  get steps(): number {
    return this.#steps - this.#countdown
  }

  /** Makes the next step read the clock. */
  doubt(): void {
    this.#countdown = 0
  }

  /** Counts one step, and says whether it may run. */
  step(): boolean {
    return --this.#countdown > 0 || this.check() > 0
  }

  /** Reads the clock, and returns how many steps may run before the next reading: 0 when the slice is over. */
  check(): number {
    const time = this.#host.now()
    if (time !== this.time) {
      this.time = time
      this.#stepsAtTick = this.#steps
      this.#stepsPerTick = coarseClockSteps
      if (this.#host.hasInput?.()) this.end = Math.min(this.end, time)
    }
    const isOver = time + tolerance >= this.end || this.#steps - this.#stepsAtTick >= this.#stepsPerTick
    // The stride grows with the steps that have fitted so far, so even steps overrun a slice by a sixteenth at most.
    // That needs no estimate of a step's length, which a 1 ms clock could not give.
    this.#countdown = isOver ? 0 : Math.min(maxStride, 1 + (this.#steps >> 4))
    this.#steps += this.#countdown
    return this.#countdown
  }
}
