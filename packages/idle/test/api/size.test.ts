// The limits catch accidents, such as a feature that comes along unasked. They leave room for a right fix in plain code.
import { bytesAddedTo, measureBundle } from "@effect-idle/harness/size"
import { expect, it } from "vitest"

it.each([
  ["usual", 10_500],
  ["bare", 14_000]
] as const)("withIdleScheduler adds to the %s program at most %d bytes", async (program, limit) => {
  expect(await bytesAddedTo(program)).toBeLessThanOrEqual(limit)
})

it.each([
  ["*", 9000],
  ["{ IdleQueue }", 7600],
  ["{ IdleValue, cancelIdleCallback, requestIdleCallback, scheduleIdleCallback }", 6900]
])("%s from effect-idle/callback is at most %d bytes, with no Effect in it", async (names, limit) => {
  const { bytes, modules } = await measureBundle(`export ${names} from "effect-idle/callback"`)
  expect(bytes).toBeLessThanOrEqual(limit)
  expect(modules.filter((id) => id.includes("node_modules"))).toEqual([])
})

it("a program that imports only withIdleScheduler bundles no other feature", async () => {
  const { modules } = await measureBundle('export { withIdleScheduler } from "effect-idle"')
  const features = /Loops|concurrent|sliced|json|IdleStream|stopwatch|lending|queue|subscription|callback/i
  expect(modules.filter((id) => features.test(id.split("/packages/idle/src/")[1] ?? ""))).toEqual([])
  expect(modules.some((id) => id.endsWith("/packages/idle/src/IdleScheduler.ts"))).toBe(true)
})

it.each([
  ["effect-idle", "*", /Schema|http|Json/i],
  ["effect-idle/IdleJson", "{ parse, stringify }", /Schema|http|dist\/Stream/i],
  ["effect-idle/IdleJson", "{ parse, stringify }", /\/(Stream|Channel|Pull|decoder|\w+Bytes)\.[jt]s$/],
  ["effect-idle/IdleSchema", "*", /IdleHttp|HttpServer|HttpClient/]
])("%s's %s bundles no heavier module", async (entry, names, heavier) => {
  const { modules } = await measureBundle(`export ${names} from "${entry}"`)
  expect(modules.filter((id) => heavier.test(id.split(/\/idle\/src\/|\/node_modules\/effect\//)[1] ?? ""))).toEqual([])
})
