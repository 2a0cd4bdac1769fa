/** Gives a consumer its items, one or a batch at a time. An item leaves its source only in the step that starts its handler. */
import * as Effect from "effect/Effect"
import * as Latch from "effect/Latch"
import type { Source } from "../effect/source.ts"

/** `Out` is what a handler gets. */
export abstract class Feed<A, E, Out> {
  readonly source: Source<A, E>
  /** How many more items may be taken. Only a drain sets a limit. */
  protected left = Infinity
  readonly #changed = Latch.makeUnsafe(false)
  #stopWatching: (() => void) | undefined

  constructor(source: Source<A, E>) {
    this.source = source
  }

  /** How many items the source must hold for a handler to start now. */
  protected abstract get wanted(): number

  /** Call it only if `isReady`. */
  abstract take(): Out

  get isReady(): boolean {
    return this.left > 0 && this.source.size() >= this.wanted
  }

  protected get isDraining(): boolean {
    return this.left < Infinity
  }

  /** The consumer's result, once there will be nothing more to take. */
  exit(): Effect.Effect<void, E> | undefined {
    return this.source.exit() ?? (this.isDraining && !this.isReady ? Effect.void : undefined)
  }

  /** Waits for `wake`. With `forItems`, it also ends when there may be something to take, or nothing more. */
  wait(forItems: boolean): Effect.Effect<void> {
    this.#changed.closeUnsafe()
    this.#stopWatching?.()
    this.#stopWatching = forItems ? this.source.watch(this.wanted, () => this.onItems()) : undefined
    return this.#changed.await
  }

  protected onItems(): void {
    this.wake()
  }

  wake(): void {
    this.#changed.openUnsafe()
  }

  /** From now on, it gives only as many items as there are now. */
  startDrain(): void {
    this.left = this.source.offered()
    this.wake()
  }

  close(): void {
    this.#stopWatching?.()
  }

  /** It counts first, because a take resumes a waiting producer, which may start the drain. */
  protected poll(): A {
    this.left--
    return this.source.poll() as A
  }
}

export class ItemFeed<A, E> extends Feed<A, E, A> {
  protected readonly wanted = 1

  take(): A {
    return this.poll()
  }
}
