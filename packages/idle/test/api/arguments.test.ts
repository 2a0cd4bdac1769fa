import { Duration, Effect } from "effect"
import * as Idle from "effect-idle"
import { indexOf } from "effect-idle/Array"
import { addAssertFuncs } from "effect-idle/testing"
import { expect, it } from "vitest"

it.each([
  [new Uint8Array(1e6), "Uint8Array"],
  [new ArrayBuffer(8), "ArrayBuffer"],
  [Promise.resolve(), "Promise"],
  [{ password: "secret" }, "Object"],
  [["secret"], "Array"],
  ["secret", "String"],
  ["a\n", "String"],
  ["5 secs", '"5 secs"'],
  [() => "secret", "Function"],
  [Symbol("secret"), "Symbol"],
  [10n ** 1000n, "BigInt"]
])("a wrong argument's message names its kind, and not its content (%#)", (value, kind) => {
  expect(() => Idle.withIdleScheduler({ priority: value as never })).toThrow(
    new TypeError(`effect-idle: priority must be a number, got ${kind}`)
  )
})

it.each([
  [{ secs: 5 }],
  [{ seconds: "five" }],
  [{ seconds: NaN }],
  [[NaN, 0]],
  [new Date()],
  [Effect.succeed(5)],
  [null]
])("a value that Duration would misread is refused (%#)", (timeout) =>
  expect(() => Idle.layer({ timeout: timeout as never })).toThrow("timeout must be a duration")
)

it.each<[Duration.Input]>([[{ seconds: 5, minutes: undefined }], [{}], [[1, 0]], [5n], [Duration.infinity]])(
  "every form of duration is accepted (%#)",
  (timeout) => expect(() => Idle.layer({ timeout })).not.toThrow()
)

it.each([
  [() => Idle.forEach([], Effect.succeed, { discard: "no" as never }), "discard must be true or false"],
  [() => Idle.forEach(Effect.succeed, { concurrency: "all" as never }), "concurrency must be a number"],
  [() => indexOf([1], 1, { from: "1" as never }), "from must be a number"],
  [() => indexOf(1, { from: "1" as never }), "from must be a number"],
  [() => addAssertFuncs({}, {}, { namedValues: 5 as never }), "namedValues must be an object"]
])("an option is checked at the call, also before the data comes (%#)", (call, message) =>
  expect(call).toThrow(message)
)
