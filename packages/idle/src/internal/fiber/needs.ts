/**
 * Urgency follows waits. While a waiter waits, those who may end its wait are needed, with their forks and all that they
 * wait for. The waiters share one graph, so a fiber is visited once however many need it.
 */
import { askAgain } from "../effect/steps.ts"
import { addWatcher, hurryIfPaused, notify } from "./member.ts"
import type { Member, Watcher } from "./model.ts"

/** A waiter, or a fiber that is needed. */
interface Node {
  readonly member: Member
  readonly isWaiter: boolean
  readonly needs: Set<Node>
  readonly neededBy: Set<Node>
  readonly watcher: Watcher
}

type Members = ReadonlyArray<Member | undefined>

export class Needs {
  readonly #nodes = new WeakMap<Member, Node>()
  readonly #mayEndWaitOf: (member: Member) => Members
  readonly #onNeeded: ((member: Member) => void) | undefined

  constructor(mayEndWaitOf: (member: Member) => Members, onNeeded?: (member: Member) => void) {
    this.#mayEndWaitOf = mayEndWaitOf
    this.#onNeeded = onNeeded
  }

  /** Adds a waiter, which needs `first` too. Returns how to take it out. */
  add(waiter: Member, first?: Member): () => void {
    const [node, needed] = this.#follow(waiter, true)
    this.#link(node, [first, ...needed])
    return () => this.#remove(node)
  }

  /** Makes a node that keeps its edges up to date, and gives those who may end its present wait. */
  #follow(member: Member, isWaiter: boolean): [Node, Members] {
    let { blockedOn } = member
    let awaited = this.#mayEndWaitOf(member)
    const watcher: Watcher = (_, child) => {
      // A concurrent `forEach` goes on forking while it is blocked, so a waiter's forks count too.
      if (child) return this.#link(node, [child])
      if (member.fiber.pollUnsafe()) return this.#remove(node)
      if (member.blockedOn === blockedOn) return
      const before = awaited.flatMap((other) => (other && other.parent !== member && this.#nodes.get(other)) || [])
      blockedOn = member.blockedOn
      awaited = this.#mayEndWaitOf(member)
      this.#unlink(node, before)
      this.#prune(before)
      this.#link(node, awaited)
    }
    const node: Node = { member, isWaiter, needs: new Set(), neededBy: new Set(), watcher }
    addWatcher(member, watcher)
    return [node, awaited]
  }

  #link(first: Node, members: Members): void {
    // The list grows, because a chain of waits can be deeper than the call stack.
    const list: Array<[Node, Members]> = [[first, members]]
    for (const [from, needed] of list) {
      for (const member of needed) {
        if (!member || member.fiber.pollUnsafe()) continue
        if (!this.#nodes.has(member)) {
          this.#onNeeded?.(member)
          const [added, awaited] = this.#follow(member, false)
          this.#nodes.set(member, added)
          member.needed++
          list.push([added, [...awaited, ...(member.children ?? [])]])
        }
        const node = this.#nodes.get(member)!
        from.needs.add(node)
        node.neededBy.add(from)
      }
    }
    for (const [{ member }] of list.slice(1)) {
      notify(member)
      hurryIfPaused(member)
    }
  }

  #unlink(from: Node, nodes: Array<Node>): void {
    for (const node of nodes) {
      from.needs.delete(node)
      node.neededBy.delete(from)
    }
  }

  #remove(node: Node): void {
    this.#prune(this.#discard(node))
  }

  /** Takes a node out, and gives those that it needed. */
  #discard(node: Node): Array<Node> {
    const { member } = node
    const needed = [...node.needs]
    this.#unlink(node, needed)
    for (const other of node.neededBy) this.#unlink(other, [node])
    if (member.watchers!.delete(node.watcher) && !node.isWaiter) {
      this.#nodes.delete(member)
      member.needed--
      notify(member)
      askAgain()
    }
    return needed
  }

  /** Takes out those of the nodes that no waiter needs any more, and then looks at those that they needed. */
  #prune(doubtful: Array<Node>): void {
    for (const node of doubtful) {
      for (const unneeded of withoutWaiter(node)) for (const next of this.#discard(unneeded)) doubtful.push(next)
    }
  }
}

/** The node and all that need it, or none if there is a waiter among them. A count would not do: waits can form a circle. */
const withoutWaiter = (start: Node): Iterable<Node> => {
  const seen = new Set([start])
  const path = [start.neededBy.values()]
  while (path.length > 0) {
    const node = path.at(-1)!.next().value
    if (!node) path.pop()
    else if (node.isWaiter) return []
    else if (!seen.has(node)) {
      seen.add(node)
      path.push(node.neededBy.values())
    }
  }
  return seen
}
