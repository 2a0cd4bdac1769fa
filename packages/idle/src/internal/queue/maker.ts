/** A queue that a job has made is like one of its forks: it is urgent while the job is. */
import type { AnyFiber } from "../effect/fiber.ts"
import { addWatcher, peek } from "../fiber/member.ts"
import type { Member, Promotions } from "../fiber/model.ts"
import { onPromotion } from "../fiber/promotion.ts"

export class Maker {
  readonly #promotions: Promotions
  readonly #onChange: () => void
  readonly #stopListening: () => void
  #member: Member | undefined
  #isNeeded = false

  constructor(fiber: AnyFiber, promotions: Promotions, onChange: () => void) {
    const member = peek(fiber)
    this.#promotions = promotions
    this.#onChange = onChange
    this.#stopListening = onPromotion(promotions, onChange)
    if (!member?.job) return
    this.#member = member
    this.#isNeeded = member.needed > 0
    addWatcher(member, this.#watch)
  }

  get isUrgent(): boolean {
    return this.#isNeeded || !!this.#promotions.scheduler
  }

  /** Call it when the queue has closed. */
  forget(): void {
    this.#stopListening()
    this.#member?.watchers?.delete(this.#watch)
    this.#member = undefined
  }

  readonly #watch = ({ fiber, needed }: Member): void => {
    const isNeeded = needed > 0 && !fiber.pollUnsafe()
    if (isNeeded === this.#isNeeded) return
    this.#isNeeded = isNeeded
    this.#onChange()
  }
}
