import { type BrowserName, browsers, openTab } from "@effect-idle/harness/browsers"
import { isMissing } from "@effect-idle/harness/find"
import { compile, type RuntimeName, runtimes } from "@effect-idle/harness/runtimes"
import { serve } from "@effect-idle/harness/site"
import { afterAll, beforeAll, describe, expect, it } from "vitest"
import { behaviour } from "./fixtures/behaviour.ts"
import { contract } from "./fixtures/contract.ts"

const entry = new URL("fixtures/suite.ts", import.meta.url)
const [site, program] = await Promise.all([serve(entry), compile(entry)])
afterAll(() => (site.close(), program.remove()))

const w3c = Object.keys(contract(globalThis))

const suite = (
  title: string,
  skip: boolean,
  run: () => Promise<Record<string, string>>,
  names = [...Object.keys(behaviour), ...w3c]
) =>
  describe.skipIf(skip)(title, () => {
    let results: Record<string, string>
    beforeAll(async () => void (results = await run()))
    it.each(names)("%s", (name) => expect(results[name]).toBe("ok"))
  })

const inBrowser = (name: BrowserName, expression: string) => async () => {
  const tab = await openTab(name)
  try {
    await tab.goto(site.url)
    return await tab.evaluate<Record<string, string>>(expression)
  } finally {
    await tab.close()
  }
}

for (const name of Object.keys(browsers) as Array<BrowserName>) {
  const skip = isMissing(name, browsers[name])
  suite(name, skip, inBrowser(name, "fixture.run()"))
  suite(`a worker in ${name}`, skip, inBrowser(name, "fixture.runInWorker()"))
  if (name !== "chromium") continue
  suite("Chromium's own requestIdleCallback", skip, inBrowser(name, "fixture.runNative()"), w3c)
  suite("the frame host in Chromium", skip, inBrowser(name, 'fixture.runWithout("requestIdleCallback")'))
  suite(
    "the timer host in Chromium",
    skip,
    inBrowser(name, 'fixture.runWithout("requestIdleCallback", "requestAnimationFrame", "MessageChannel")')
  )
}

for (const name of Object.keys(runtimes) as Array<RuntimeName>) {
  suite(name, isMissing(name, runtimes[name]), async () => JSON.parse(await program.run(name, [], 100_000)))
}
