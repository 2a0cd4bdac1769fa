/** Ties a keyed task to its key, by which a later task replaces it, and to its caller's scope, which cancels it. */
import * as Context from "effect/Context"
import * as Effect from "effect/Effect"
import * as Exit from "effect/Exit"
import * as MutableHashMap from "effect/MutableHashMap"
import * as Option from "effect/Option"
import * as Scope from "effect/Scope"
import type { AnyFiber } from "../effect/fiber.ts"
import { keyOf } from "./key.ts"

export interface Tie {
  readonly key: unknown
  /** A child of the caller's scope. */
  readonly scope: Scope.Closeable
}

export const makeTie = (caller: AnyFiber, part: unknown): Tie => ({
  key: keyOf(part),
  scope: Scope.forkUnsafe(Context.getUnsafe(caller.context, Scope.Scope))
})

/** Runs `cancel` when the caller's scope closes. */
export const onClose = (tie: Tie, cancel: (closer: AnyFiber) => Effect.Effect<void>): Effect.Effect<void> =>
  Scope.addFinalizer(tie.scope, Effect.withFiber(cancel))

/** Takes a task's finalizer out of the caller's scope. The effect that would run it is dropped. */
export const untie = (tie: Tie | undefined): void => void (tie && Scope.closeUnsafe(tie.scope, Exit.void))

/** One task for each key. A task with no tie has no key. */
export class Keys<A> {
  readonly #tasks = MutableHashMap.empty<unknown, A>()

  get(tie: Tie | undefined): A | undefined {
    return tie && Option.getOrUndefined(MutableHashMap.get(this.#tasks, tie.key))
  }

  set(tie: Tie | undefined, task: A): void {
    if (tie) MutableHashMap.set(this.#tasks, tie.key, task)
  }

  remove(tie: Tie | undefined): void {
    if (tie) MutableHashMap.remove(this.#tasks, tie.key)
  }
}
