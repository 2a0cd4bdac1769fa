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

/** Gives the way to add a waiter, which needs `first` too. That returns how to take it out. */
export const makeNeeds = (mayEndWaitOf: (member: Member) => Members, onNeeded?: (member: Member) => void) => {
  const nodes = new WeakMap<Member, Node>()

  /** Makes a node that keeps its edges up to date, and gives those who may end its present wait. */
  const follow = (member: Member, isWaiter: boolean): [Node, Members] => {
    let { blockedOn } = member
    let awaited = mayEndWaitOf(member)
    const watcher: Watcher = (_, child) => {
      // A concurrent `forEach` goes on forking while it is blocked, so a waiter's forks count too.
      if (child) return link(node, [child])
      if (member.fiber.pollUnsafe()) return remove(node)
      if (member.blockedOn === blockedOn) return
      const before = awaited.flatMap((other) => (other && other.parent !== member && nodes.get(other)) || [])
      blockedOn = member.blockedOn
      awaited = mayEndWaitOf(member)
      unlink(node, before)
      prune(before)
      link(node, awaited)
    }
    const node: Node = { member, isWaiter, needs: new Set(), neededBy: new Set(), watcher }
    addWatcher(member, watcher)
    return [node, awaited]
  }

  const link = (first: Node, members: Members): void => {
    // The list grows, because a chain of waits can be deeper than the call stack.
    const list: Array<[Node, Members]> = [[first, members]]
    for (const [from, needed] of list) {
      for (const member of needed) {
        if (!member || member.fiber.pollUnsafe()) continue
        if (!nodes.has(member)) {
          onNeeded?.(member)
          const [added, awaited] = follow(member, false)
          nodes.set(member, added)
          member.needed++
          list.push([added, [...awaited, ...(member.children ?? [])]])
        }
        const node = nodes.get(member)!
        from.needs.add(node)
        node.neededBy.add(from)
      }
    }
    for (const [{ member }] of list.slice(1)) {
      notify(member)
      hurryIfPaused(member)
    }
  }

  const unlink = (from: Node, needed: Array<Node>): void => {
    for (const node of needed) {
      from.needs.delete(node)
      node.neededBy.delete(from)
    }
  }

  const remove = (node: Node): void => prune(discard(node))

  /** Takes a node out, and gives those that it needed. */
  const discard = (node: Node): Array<Node> => {
    const { member } = node
    const needed = [...node.needs]
    unlink(node, needed)
    for (const other of node.neededBy) unlink(other, [node])
    if (member.watchers!.delete(node.watcher) && !node.isWaiter) {
      nodes.delete(member)
      member.needed--
      notify(member)
      askAgain()
    }
    return needed
  }

  /** Takes out those of the nodes that no waiter needs any more, and then looks at those that they needed. */
  const prune = (doubtful: Array<Node>): void => {
    for (const node of doubtful) {
      for (const unneeded of withoutWaiter(node)) for (const next of discard(unneeded)) doubtful.push(next)
    }
  }

  return (waiter: Member, first?: Member): (() => void) => {
    const [node, needed] = follow(waiter, true)
    link(node, [first, ...needed])
    return () => remove(node)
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
