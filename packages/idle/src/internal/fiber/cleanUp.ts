/**
 * Clean-up needs the fibers that it waits for, with their forks and all that they wait for. Any fiber of its job may
 * complete a `Deferred` or release a permit, so such a wait needs the root: the fiber that began the job.
 */
import { fibersIn } from "../effect/fiber.ts"
import { askAgain } from "../effect/steps.ts"
import { addWatcher, hurryIfPaused, notify, peek } from "./member.ts"
import type { Member, Watcher } from "./model.ts"

/** Keeps all that it has reached urgent, until its last waiter has gone. */
interface Need {
  readonly follow: Watcher
  readonly reached: Set<Member>
  waiters: number
}

/** By the fiber that they start from. Thousands of a job's finalizers may wait for one permit, and share its root's. */
const needs = new WeakMap<Member, Need>()

/** Call it when a fiber blocks in clean-up, and the result when it goes on. */
export const startCleanUpWait = (waiter: Member): (() => void) => {
  let root = waiter
  while (root.bornIn && root.parent) root = root.parent
  const first = fibersIn(waiter.blockedOn) ? waiter : root
  const need = needs.get(first) ?? makeNeed(root)
  const { follow, reached } = need
  needs.set(first, need)
  need.waiters++
  // A concurrent `forEach` goes on forking while it is blocked.
  addWatcher(first, follow)
  follow(waiter)
  return () => {
    need.waiters--
    if (need.waiters > 0) return
    needs.delete(first)
    first.watchers!.delete(follow)
    for (const member of reached) {
      member.watchers!.delete(follow)
      member.needed--
      notify(member)
    }
    askAgain()
  }
}

const makeNeed = (root: Member): Need => {
  const reached = new Set<Member>()
  const mayEndWaitOf = ({ blockedOn }: Member): Array<Member | undefined> =>
    fibersIn(blockedOn)?.map(peek) ?? (blockedOn ? [root] : [])
  const follow: Watcher = (from, child) => {
    if (from.fiber.pollUnsafe()) return void reached.delete(from)
    // The list grows, because a chain of waits can be deeper than the call stack.
    const list = child ? [child] : mayEndWaitOf(from)
    for (const member of list) {
      if (!member || reached.has(member) || member.fiber.pollUnsafe()) continue
      reached.add(member)
      member.needed++
      for (const next of [...mayEndWaitOf(member), ...(member.children ?? [])]) list.push(next)
      notify(member)
      addWatcher(member, follow)
      hurryIfPaused(member)
    }
  }
  return { follow, reached, waiters: 0 }
}
