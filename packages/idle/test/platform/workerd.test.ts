import { bundle } from "@effect-idle/harness/bundle"
import { isMissing } from "@effect-idle/harness/find"
import { type Compatibility, serveWorker, type Worker, workerd } from "@effect-idle/harness/workerd"
import { afterAll, afterEach, beforeAll, beforeEach, describe, expect, it } from "vitest"
import type { Api, Job, QueueUse } from "./fixtures/worker.ts"

const apis: ReadonlyArray<Api> = [
  "withIdleScheduler",
  "whenIdle",
  "sharedRuntime",
  "makeIdleQueue",
  "sharedMakeIdleQueue",
  "dequeueWhileIdle",
  "requestIdleCallback",
  "scheduleIdleCallback",
  "IdleQueue",
  "sharedIdleQueue",
  "yieldToIdle"
]

// The date and the flag decide which of Node's globals a Worker has.
const settings: ReadonlyArray<Compatibility> = [
  { date: "2025-01-01", flags: [] },
  { date: "2025-01-01", flags: ["nodejs_compat"] },
  { date: "2026-10-01", flags: ["nodejs_compat"] }
]

/** Only a request that hangs takes this long. */
const timeout = 20_000

const refusal = /another request.*Make a queue in each request/

describe.skipIf(isMissing("workerd", workerd)).each(settings)("workerd at $date with $flags", (compatibility) => {
  let code: string
  beforeAll(async () => void (code = await bundle(new URL("fixtures/worker.ts", import.meta.url), { format: "esm" })))

  describe.each(apis)("%s", (api) => {
    let worker: Worker
    beforeAll(async () => void (worker = await serveWorker(code, compatibility)))
    afterAll(async () => expect(await worker.stop(), "what the runtime logged").not.toMatch(/uncaught|hung/i))

    const get = async (path: string) => (await fetch(worker.origin + path)).text()
    const stateOf = (name: string) => get(`/state?name=${name}`)
    const reaches = (name: string, state: string) =>
      expect.poll(() => stateOf(name), { timeout, interval: 5 }).toBe(state)

    const send = async (name: string, options?: Partial<Job>, signal = AbortSignal.timeout(timeout)) => {
      const job: Job = { api, name, mode: "await", rounds: 2, ...options }
      const query = new URLSearchParams({ job: JSON.stringify(job) }).toString()
      return (await fetch(`${worker.origin}/?${query}`, { method: "POST", body: name, signal })).text()
    }

    /** No job ends before all have started, and each has a length of its own. */
    const overlap = async (prefix: string) => {
      const names = [0, 1, 2, 3, 4, 5].map((index) => prefix + index)
      const answers = await Promise.all(names.map((name, index) => send(name, { after: names, rounds: 1 + index })))
      expect(answers).toEqual(names.map((name) => `ended ${name}`))
    }

    it("answers one request after another", async () => {
      for (const name of ["a", "b", "c"]) expect(await send(name)).toBe(`ended ${name}`)
    })

    // Without a native function, this one is a plain timer, which adds nothing to the loop.
    if (api !== "scheduleIdleCallback")
      it("runs work from module scope in a request that adds more", async () => {
        await send("first")
        expect(await get("/greeted")).toBe("true")
      })

    if (api === "sharedMakeIdleQueue") {
      it("answers or refuses each of many overlapping requests, and answers later ones", async () => {
        const names = ["u", "v", "w", "x", "y", "z"]
        const answers = await Promise.all(names.map((name) => send(name, { after: names })))
        const refused = answers.filter((answer, index) => answer !== `ended ${names[index]}`)
        expect(refused.length).toBeLessThan(names.length)
        for (const answer of refused) expect(answer).toMatch(refusal)
        expect(await send("later")).toBe("ended later")
      })
      return
    }

    it("answers overlapping requests, and later ones", async () => {
      await overlap("early")
      await overlap("late")
    })

    it("a request that abandons its work harms none that is running or comes later", async () => {
      const running = send("running", { after: ["left"], rounds: 5 })
      await reaches("running", "started")
      expect(await send("left", { mode: "abandon", after: ["never"] })).toBe("started left")
      expect(await running).toBe("ended running")
      await send("alone", { mode: "abandon", after: ["never"] })
      await overlap("afterAbandoned")
    })

    it("a client that hangs up harms no other", async () => {
      const client = new AbortController()
      const gone = send("gone", { after: ["never"] }, client.signal)
      await reaches("gone", "started")
      const staying = send("staying", { after: ["afterHangUp0"] })
      await reaches("staying", "started")
      client.abort()
      await expect(gone).rejects.toThrow("aborted")
      await overlap("afterHangUp")
      expect(await staying).toBe("ended staying")
    })

    it("work under waitUntil ends after its response, and after a request that overlapped it", async () => {
      expect(await send("kept", { mode: "waitUntil", after: ["brief"], rounds: 10 })).toBe("started kept")
      expect(await send("brief", { rounds: 1 })).toBe("ended brief")
      await reaches("kept", "ended")
    })
  })

  describe("a queue of fibers that requests share", () => {
    let worker: Worker
    beforeEach(async () => void (worker = await serveWorker(code, compatibility)))
    afterEach(async () => expect(await worker.stop(), "what the runtime logged").not.toMatch(/uncaught|hung/i))

    /** Gives the names of the requests whose tasks have run, or the error. */
    const ask = async (use: QueueUse, name = "") =>
      (await fetch(`${worker.origin}/queue?use=${use}&name=${name}`, { signal: AbortSignal.timeout(timeout) })).text()

    it("refuses other requests while it runs a task, and serves them afterwards", async () => {
      const holding = ask("hold", "a")
      await expect.poll(() => ask("look"), { timeout, interval: 5 }).toBe("a")
      for (const use of ["wait", "awaitEmpty", "flush"] as const) expect(await ask(use, "b")).toMatch(refusal)
      await ask("release")
      expect(await holding).toBe("a")
      expect(await ask("wait", "c")).toBe("a,c")
    })

    it("serves a request that adds tasks in several turns", async () => {
      expect([await ask("many", "a"), await ask("many", "b")]).toEqual(["a", "a,b"])
    })

    it("runs the tasks that a request left behind in the next one", async () => {
      await ask("leave", "a")
      expect(await ask("wait", "b")).toBe("a,b")
      await ask("leave", "c")
      expect(await ask("awaitEmpty")).toBe("a,b,c")
    })
  })
})
