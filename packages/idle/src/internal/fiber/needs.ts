/** Urgency follows waits: what an urgent fiber waits for is urgent too, with its forks and all that they wait for. */
import * as Fiber from "effect/Fiber"
import { askAgain } from "./current.ts"
import { type AnyFiber, type Member, peek } from "./member.ts"
import { resumeIfUrgent } from "./urgent.ts"

/** The fibers in what a fiber is blocked on: one, or those of a race or a join of many. */
export const fibersIn = (blockedOn: object | undefined): ReadonlyArray<AnyFiber> | undefined => {
  const all = blockedOn instanceof Set || Array.isArray(blockedOn) ? [...(blockedOn as Set<unknown>)] : [blockedOn]
  return all.every(Fiber.isFiber) ? all : undefined
}

/** Gives those who may end a fiber's wait. */
export type Follow = (member: Member) => Iterable<Member | undefined>

/** One wait, and the fibers that are urgent while it lasts. */
export class Need {
  readonly follow: Follow
  readonly #waiter: Member
  readonly #reached = new Set<Member>()

  constructor(waiter: Member, follow: Follow) {
    this.follow = follow
    this.#waiter = waiter
    this.spread(follow(waiter))
  }

  spread(members: Iterable<Member | undefined>): void {
    // A list that grows, because a chain of waits can be deeper than the call stack.
    const list = [...members]
    for (const member of list) {
      if (!member || this.#reached.has(member) || member.fiber.pollUnsafe()) continue
      this.#reached.add(member)
      member.neededBy ??= new Set()
      member.neededBy.add(this)
      for (const next of [...this.follow(member), ...(member.children ?? [])]) list.push(next)
      member.notify()
      resumeIfUrgent(member)
    }
  }

  drop(member: Member): void {
    this.#reached.delete(member)
    member.neededBy!.delete(this)
    member.notify()
  }

  end(): void {
    for (const member of this.#reached) this.drop(member)
    askAgain()
  }

  /** For when a wait in the middle of the chain was given up. */
  renew(): void {
    this.end()
    this.spread(this.follow(this.#waiter))
  }
}

/** The need of a fiber that is cleaning up. Any fiber of its job may complete a `Deferred` or release a permit. */
export const needForCleanUp = (waiter: Member): Need => {
  let root = waiter
  while (root.bornIn && root.parent) root = root.parent
  return new Need(waiter, ({ blockedOn }) => fibersIn(blockedOn)?.map(peek) ?? (blockedOn ? [root] : []))
}
