import { requireFunction } from "../internal/core/options.ts"
import { cancelIdleCallback, requestIdleCallback } from "./requestIdleCallback.ts"

/**
 * A value that is computed in idle time, or as soon as it is asked for. `init` runs once: if it throws, so does every
 * `getValue` until a value is set.
 *
 * ```ts
 * const format = new IdleValue(() => new Intl.DateTimeFormat("en"))
 * format.getValue().format(date)
 * ```
 */
export class IdleValue<A> {
  readonly #init: () => A
  readonly #handle: number
  #result: { readonly value: A } | { readonly error: unknown } | undefined

  constructor(init: () => A) {
    requireFunction("init", init)
    this.#init = init
    this.#handle = requestIdleCallback(() => this.getValue())
  }

  getValue(): A {
    if (this.#result === undefined) this.setValue()
    if ("error" in this.#result!) throw this.#result.error
    return this.#result!.value
  }

  /** Sets the value. With no argument, it computes it with `init` now. */
  setValue(...given: [value?: A]): void {
    cancelIdleCallback(this.#handle)
    try {
      this.#result = { value: given.length > 0 ? (given[0] as A) : this.#init() }
    } catch (error) {
      this.#result = { error }
      throw error
    }
  }
}
