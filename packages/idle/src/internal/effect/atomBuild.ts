/**
 * When an atom is built again, it loses the parents that it has not read by the time its build returns, and the registry
 * then drops them. An idle build has read none by then. So the old parents are kept until idle work has come as far as
 * plain Atom does before it drops anything: until each build that the change caused has ended or waits.
 */
import { memoize } from "../core/memoize.ts"
import { warnOfChange } from "./check.ts"

interface Node {
  readonly registry: { readonly scheduleNodeRemoval: (node: Node) => void }
  readonly parents: Set<Node>
  readonly children: Set<Node>
  /** That of its latest build. */
  readonly lifetime: { readonly addFinalizer: (finalizer: () => void) => void } | undefined
  readonly currentState: () => string
  build: (this: Node) => void
}

export interface Registry {
  readonly scheduler: unknown
  readonly getNodes: () => ReadonlyMap<unknown, Node>
}

/** The node whose build is on the call stack. */
let building: Node | undefined

/** Atom does not say which node it is building. This wraps the method of their class, once, to find out. */
const followBuilds = /* @__PURE__ */ memoize((shared: Node, registry: Registry): true | undefined => {
  if (!("build" in shared && "affectedBy" in shared && "scheduleNodeRemoval" in registry)) return warnOfChange()
  const { build } = shared
  shared.build = function () {
    const outer = building
    // oxlint-disable-next-line typescript/no-this-alias
    building = this
    try {
      build.call(this)
    } finally {
      building = outer
    }
  }
  return true
})

/** The parents that are kept for each node whose idle build has yet to end. */
const kept = new WeakMap<Node, Set<Node>>()

/** The idle builds that plain Atom would run in one go. */
export class Change {
  /** How many of its jobs can run. */
  jobs = 0
  readonly #releases: Array<() => void> = []

  keepParents(node: Node): void {
    // A build that was given up before its end had not read its parents either.
    const parents = new Set([...node.parents, ...(kept.get(node) ?? [])])
    // A parent that has a child is not dropped. This one does not observe it, and so never makes it load.
    const keeper = Object.create(node, { affectedBy: { value: () => false } }) as Node
    const release = (): void => {
      if (kept.get(node) === parents) kept.delete(node)
      for (const parent of parents) if (parent.children.delete(keeper)) node.registry.scheduleNodeRemoval(parent)
    }
    for (const parent of parents) parent.children.add(keeper)
    kept.set(node, parents)
    this.#releases.push(release)
    node.lifetime?.addFinalizer(() => node.currentState() === "removed" && release())
  }

  /** One of its jobs has ended or waits. If that is because its atom is out of date, the next build is about to begin. */
  leave(): void {
    this.jobs--
    void Promise.resolve().then(() => {
      if (this.jobs === 0) for (const release of this.#releases.splice(0)) release()
    })
  }
}

/** The change that began since the last microtask. */
let latest: Change | undefined

/** Call it when a job begins in a fiber of an atom, with the change of the job that is running, if any. */
export const joinChange = (registry: Registry, running: Change | undefined): Change | undefined => {
  const [node] = registry.getNodes().values()
  if (node) followBuilds(Object.getPrototypeOf(node) as Node, registry)
  if (building && !running && !latest) {
    latest = new Change()
    void Promise.resolve().then(() => {
      latest = undefined
    })
  }
  const change = running ?? (building && latest)
  if (building) change!.keepParents(building)
  if (change) change.jobs++
  return change
}
