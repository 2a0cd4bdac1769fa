import { optionalBoolean, requireFunction, requireOptions } from "../internal/core/options.ts"
import { cancelIdleCallback, requestIdleCallback } from "./requestIdleCallback.ts"

export interface IdleValueOptions {
  /** If false, `init` and all that it holds are dropped once there is a value. The default is true. */
  readonly keepInit?: boolean | undefined
}

type Result<A> = { readonly value: A } | { readonly error: unknown }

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
  #init: (() => A) | undefined
  readonly #keepInit: boolean
  readonly #handle: number
  #result: Result<A> | undefined
  #computing = false

  constructor(init: () => A, options?: IdleValueOptions) {
    requireFunction("init", init)
    requireOptions(options)
    this.#init = init
    this.#keepInit = optionalBoolean("keepInit", options?.keepInit) ?? true
    this.#handle = requestIdleCallback(() => {
      try {
        this.getValue()
      } catch {
        // The error is kept for whoever reads the value.
      }
    })
  }

  getValue(): A {
    if (this.#result === undefined) this.setValue()
    if ("error" in this.#result!) throw this.#result.error
    return this.#result!.value
  }

  /** Sets the value. With no argument, it computes it with `init` now. A value that `init` sets wins over its result. */
  setValue(...given: [value?: A]): void {
    cancelIdleCallback(this.#handle)
    if (given.length === 0) return this.#compute()
    this.#result = { value: given[0] as A }
    if (!this.#keepInit) this.#init = undefined
  }

  #compute(): void {
    if (this.#computing) throw new Error("effect-idle: an IdleValue's init asked for the value that it is computing")
    if (!this.#init) throw new Error("effect-idle: this IdleValue has dropped its init, so setValue needs a value")
    const before = this.#result
    this.#computing = true
    try {
      const value = this.#init()
      if (this.#result === before) this.setValue(value)
    } catch (error) {
      if (this.#result === before) this.#result = { error }
      throw error
    } finally {
      this.#computing = false
    }
  }
}
