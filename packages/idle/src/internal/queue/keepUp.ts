import type { Source } from "../effect/source.ts"
import type { Member } from "../fiber/model.ts"
import { makeUrgent } from "../fiber/urgent.ts"
import { Backlog } from "./backlog.ts"

/** Makes a consumer urgent while it is behind. It watches the source, because a consumer with no idle time cannot look. */
export class KeepUp {
  readonly #source: Source<unknown, unknown>
  readonly #consumer: Member
  readonly #backlog: Backlog
  /** Ends the urgency, or else the wait for a backlog. */
  #stop: (() => void) | undefined

  constructor(source: Source<unknown, unknown>, consumer: Member, urgentAbove: number) {
    this.#source = source
    this.#consumer = consumer
    this.#backlog = new Backlog(urgentAbove, source.capacity - 1)
    this.#restart()
  }

  /** Call it between two takes. */
  update(): void {
    const backlog = this.#backlog
    const { isBehind } = backlog
    backlog.update(this.#source.size())
    if (backlog.isBehind !== isBehind) this.#restart()
  }

  close(): void {
    this.#stop?.()
    this.#stop = undefined
  }

  #restart(): void {
    const backlog = this.#backlog
    const source = this.#source
    this.close()
    backlog.update(source.size())
    if (backlog.isBehind) this.#stop = makeUrgent(this.#consumer)
    else if (!source.isEnding()) this.#stop = source.watch(backlog.high + 1, () => this.#restart())
  }
}
