import { describe, expect, it } from "@effect/vitest"
import * as Idle from "effect-idle"
import { addAssertFuncs, assertIdle, type AssertScope, TestIdle } from "effect-idle/testing"
import { TestClock } from "effect/testing"
import assert from "node:assert"
import { start, steps, test } from "../support/basics.ts"

function is(this: AssertScope, expected: unknown) {
  return this.check(this.context.value === expected, "be", expected)
}

const recorder = (log: Array<unknown>) =>
  function (this: AssertScope, ...args: Array<unknown>) {
    log.push(this.context.value, ...args)
    return this.check(false, "be", "other")
  }

test("assertIdle passes and fails with the snapshot", function* () {
  yield* start(Idle.withIdleScheduler(steps(1, 3)))
  const before = yield* TestIdle.snapshot
  yield* TestClock.adjust(2000)
  const after = yield* TestIdle.snapshot
  for (const [check, passes, fails] of [
    [assertIdle.hasPending, before, after],
    [assertIdle.notTimedOut, before, after],
    [assertIdle.nothingPending, after, before],
    [assertIdle.nothingArmed, after, before],
    [assertIdle.timedOut, after, before],
    [assertIdle.noErrors, after, { ...after, errors: [1] }]
  ] as const) {
    check(passes)
    expect(() => check(fails)).toThrow("expected")
  }
  assertIdle.noSliceLongerThan(after, "3 millis")
  expect(() => assertIdle.noSliceLongerThan(after, 2)).toThrow("expected longestSlice to be at most 2, got 3")
  expect(() => assertIdle.pendingCount(before, 2, "at first")).toThrow(
    expect.objectContaining({
      name: "AssertionError",
      message: "at first: pendingCount: expected pending to be 2, got 1",
      actual: 1,
      expected: 2
    })
  )
  expect(() => assertIdle.hasPending(TestIdle.snapshot as never)).toThrow("pending does not exist")
})

describe("expr", () => {
  const data = { slices: [{ duration: 1 }, { duration: 2 }], "a.b": 3 }

  it.each([
    ["slices[1].duration", "slices[1].duration"],
    ["slices[{0}].{field}", "slices[1].duration"],
    [["slices", "{0}", "{field}"], "slices[1].duration"],
    [["slices", 1, "duration"], "slices[1].duration"]
  ])("follows %j", (expr, path) => {
    const { at } = addAssertFuncs({}, { at: { expr, scopeFn: is, nArgs: 2 } }, { namedValues: { field: "duration" } })
    expect(() => at(data, 1)).toThrow(`at: expected ${path} to be 1, got 2`)
  })

  it("takes an array's steps as they are, and alone checks that the subject is truthy", () => {
    const { has } = addAssertFuncs({}, { has: { expr: ["a.b"] } })
    has(data)
    expect(() => has({ "a.b": 0 })).toThrow("got 0")
  })

  it("reads named values that the check sets, and names one that is missing", () => {
    function scopeFn(this: AssertScope, key: unknown) {
      this.context.namedValues["key"] = key
      return is.call(this, 3)
    }
    const { at } = addAssertFuncs({}, { at: { expr: "{key}", scopeFn, nArgs: 2 } })
    at(data, "a.b")
    expect(() => at(data, undefined)).toThrow("at: {key} has no string or number to stand for")
  })

  it.each(["", "a.", ".a", "a..b", "a[", "a[b]", "a[0]b", "a()", "a; process.exit()", "{}", [null]])(
    "rejects %j",
    (expr) => expect(() => addAssertFuncs({}, { bad: { expr: expr as never } })).toThrow("bad.expr must be a path")
  )
})

it.each([
  [{}, ["s"], ["s"], "f: expected"],
  [{}, ["s", "m"], ["s"], "m: f"],
  [{ nArgs: 2 }, ["s", "a"], ["s", "a"], "f: expected"],
  [{ nArgs: 2 }, ["s", "a", "m"], ["s", "a"], "m: f"],
  [{ nArgs: 0 }, ["m"], [undefined], "m: f"],
  [{ mIdx: 0 }, ["m", "s", "a"], ["s", "a"], "m: f"],
  [{ mIdx: 1, nArgs: 2 }, ["s", "m", "a"], ["s", "a"], "m: f"]
])("with %j, splits %j into subject, arguments and message", (def, args, seen, message) => {
  const log: Array<unknown> = []
  const { f } = addAssertFuncs({}, { f: { ...def, scopeFn: recorder(log) } })
  expect(() => Reflect.apply(f, undefined, args)).toThrow(new RegExp(`^${message}`))
  expect(log).toEqual(seen)
})

it("not negates a check, another library's assertion too, but hides no other error", () => {
  function scopeFn(this: AssertScope) {
    assert.ok((this.context.value as Array<unknown>).length)
    return this
  }
  const { empty, isNot } = addAssertFuncs(
    {},
    { isNot: { scopeFn: is, nArgs: 2, not: true }, empty: { scopeFn, not: true } }
  )
  isNot(1, 2)
  empty([])
  expect(() => isNot(1, 1)).toThrow("expected the subject not to be 1, got 1")
  expect(() => empty(null)).toThrow(TypeError)
})

describe("alias", () => {
  it("is looked up at each call, so overrides apply", () => {
    const target = addAssertFuncs(
      {},
      { is: { scopeFn: is, nArgs: 2 }, isNot: { alias: "is", not: true }, same: { alias: "isNot", not: true } }
    )
    target.same(1, 1)
    expect(() => target.isNot(1, 1, "why")).toThrow("why: is: expected the subject not to be 1")
    target.is = (actual, expected) => assert.equal(actual, expected)
    target.same(1, "1")
    target.isNot(1, 2)
    expect(() => target.isNot(1, "1")).toThrow("isNot: expected the subject not to pass, got 1")
  })

  it("names an unknown alias and a cycle", () => {
    const target = addAssertFuncs({}, { lost: { alias: "gone", not: true }, a: { alias: "b" }, b: { alias: "a" } })
    expect(() => target.lost(1)).toThrow("unknown alias lost -> gone")
    expect(() => target.a(1)).toThrow("alias cycle a -> b -> a")
  })
})

it.each([
  [null, "bad must be a definition, got null"],
  [{}, "bad must be given a scopeFn, an expr or an alias"],
  [{ scopeFn: 1 }, "bad.scopeFn must be a function, got 1"],
  [{ scopefn: 1 }, 'a field of bad must be one of scopeFn, expr, alias, not, nArgs, mIdx, got "scopefn"'],
  [{ alias: "a", expr: "b" }, "bad.expr must be left out of an alias"],
  [{ expr: "a", not: 1 }, "bad.not must be true or false"],
  [{ expr: "a", nArgs: -1 }, "bad.nArgs must be an integer from 0, got -1"],
  [{ expr: "a", nArgs: 0 }, "bad.expr must be left out when there is no subject"],
  [{ expr: "a", mIdx: 0.5 }, "bad.mIdx must be an integer from -1, got 0.5"]
])("rejects the definition %j, and adds nothing", (bad, message) => {
  const target = {}
  expect(() => addAssertFuncs(target, { good: { expr: "a" }, bad: bad as never })).toThrow(message)
  expect(target).toEqual({})
})

it("rejects a check that returns a verdict instead of its scope", () => {
  const { f } = addAssertFuncs({}, { f: { scopeFn: (() => false) as never } })
  expect(() => f(1)).toThrow("f.scopeFn must return its scope")
})
