import { browsers, launch } from "@effect-idle/harness/browsers"
import { isMissing } from "@effect-idle/harness/find"
import { freePort } from "@effect-idle/harness/port"
import { mkdtempSync, rmSync, writeFileSync } from "node:fs"
import { tmpdir } from "node:os"
import { join } from "node:path"
import { fileURLToPath } from "node:url"
import { createServer, type ViteDevServer } from "vite"
import { afterAll, afterEach, beforeAll, beforeEach, describe, expect, it, onTestFinished } from "vitest"

describe.skipIf(isMissing("chromium", browsers.chromium))("the playground, under StrictMode", () => {
  let server: ViteDevServer
  let browser: Awaited<ReturnType<typeof launch>>
  let page: Awaited<ReturnType<typeof browser.newPage>>
  let errors: Array<string>
  let beacons: number

  beforeAll(async () => {
    const root = fileURLToPath(new URL("../..", import.meta.url))
    // With a watcher, saving a file would reload the page in the middle of a test.
    const options = { host: "127.0.0.1", port: await freePort(), watch: null }
    server = await createServer({ root, logLevel: "error", server: options })
    await server.listen()
    browser = await launch("chromium")
  })
  afterAll(() => Promise.all([browser.close(), server.close()]))

  beforeEach(async () => {
    errors = []
    beacons = 0
    page = await browser.newPage()
    page.on("pageerror", (error) => errors.push(String(error)))
    page.on("console", (message) => void (message.type() === "error" && errors.push(message.text())))
    page.on("request", (request) => void (request.url().endsWith("/collect") && beacons++))
    await page.goto(server.resolvedUrls!.local[0]!)
    await page.waitForSelector("#query")
  })
  afterEach(async () => {
    await page.close()
    expect(errors).toEqual([])
  })

  const patient = { timeout: 90_000 }
  const expectText = (selector: string) =>
    expect.poll(() => page.$eval(selector, (element) => element.textContent), patient)

  const drop = (files: string) =>
    page.evaluate(`{
      const dataTransfer = new DataTransfer()
      for (const [name, body] of ${files}) dataTransfer.items.add(new File([body], name))
      document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }))
    }`)

  /** Whether anything is drawn in one of the timeline's four lanes. */
  const expectLane = (row: number) =>
    expect.poll(
      () =>
        page.$eval(
          "canvas",
          (canvas, share) =>
            canvas
              .getContext("2d")!
              .getImageData(0, share * canvas.height, canvas.width, 1)
              .data.some(Boolean),
          (row + 0.5) / 4
        ),
      { timeout: 30_000 }
    )

  it("searches Effect's source while it is indexed, and draws the timeline", async () => {
    await expectLane(3).toBe(true)
    await page.type("#query", "interrupt fiber")
    await expectLane(1).toBe(true)
    await expectLane(0).toBe(true)
    await expectText(".results").toMatch(/\.ts.*interrupt/is)
    await expectText(".figures").toMatch(/Frame rate[1-9]\d* fps/)
  })

  it("indexes to the end under each scheduler, chosen by keyboard", async () => {
    await drop('[["a.txt", "word ".repeat(100_000)]]')
    await expectText("#progress").toMatch(/^Indexed 1,667 passages/)
    await page.keyboard.press("Tab")
    for (const name of ["Effect's default", "HtmlScheduler", "effect-idle"]) {
      await expectLane(3).toBe(false)
      await page.keyboard.press("ArrowRight")
      expect(await page.$eval("[name=scheduler]:checked", (input) => input.getAttribute("value"))).toBe(name)
      await expectLane(3).toBe(true)
      await expectText("#progress").toMatch(/^Indexed 1,667 passages/)
    }
  })

  it("draws the new scheduler's name, and none of the last run, before its job starts", async () => {
    await drop('[["a.txt", "word ".repeat(10_000)]]')
    await expectText("#progress").toMatch(/^Indexed 167 passages in .* with effect-idle$/)
    const nextFrame = await page.evaluate(`new Promise((resolve) => {
      document.querySelector("[name=scheduler]").click()
      requestAnimationFrame(() => resolve([progress.textContent, document.querySelector(".figures").textContent]))
    })`)
    expect(nextFrame).toEqual([
      "Indexing: 0 passages in 0.0 s with Effect's default",
      expect.stringMatching(/^Frame rate–/)
    ])
    await expectText("#progress").toMatch(/^Indexed 167 passages in .* with Effect's default$/)
  })

  it("parses JSON both ways as people save it, says what is wrong with other files, and then indexes on", async () => {
    const folder = mkdtempSync(join(tmpdir(), "playground-"))
    onTestFinished(() => rmSync(folder, { recursive: true }))
    const choose = async (name: string, body: string | Uint8Array) => {
      writeFileSync(join(folder, name), body)
      await (await page.$("#json input[type=file]"))!.uploadFile(join(folder, name))
    }
    const expectCompared = async (status: RegExp) => {
      await expectText("#json").toMatch(status)
      await expectText("#json tbody").toMatch(/^In idle time \S+ ms\S+ msBlocking \S+ ms\S+ ms$/)
    }
    const utf16 = (text: string) => Buffer.from(text, "utf16le")
    await drop('[["a.txt", "word"]]')

    await choose("bom.json", '\ufeff{"é": 1,\r\n"e": 2}\r\n')
    await expectCompared(/bom\.json, 23 B: an object with 2 keys/)
    await choose("large.json", utf16(`\ufeff${JSON.stringify(Array.from({ length: 100_000 }, () => "日本語"))}`))
    await expectCompared(/large\.json, 1\.2 MB: an array of 100,000 items/)
    await choose("big-endian.txt", utf16("[1]").swap16())
    await expectCompared(/big-endian\.txt, 6 B: an array of 1 item(?!s)/)
    await drop('[["<img src=x>.JSON", "null"]]')
    await expectCompared(/<img src=x>\.JSON, 4 B: a single value/)

    for (const [name, body, problem] of [
      ["empty.json", "\ufeff\n", /^empty\.json is empty\.$/],
      ["photo.json", new Uint8Array(1_100_000).fill(1), /^photo\.json is a binary file, not text\.$/],
      ["<b>.json", "[1,\n <img src=x>]", /^<b>\.json cannot be read as JSON\. .*'<' at line 2, column 2/]
    ] as const) {
      await choose(name, body)
      await expect.poll(() => page.$$eval("#json [role=alert]", ([p]) => p?.textContent), patient).toMatch(problem)
      expect(await page.$("#json :is(table, img, b)")).toBeNull()
    }

    await page.click("::-p-text(Try a sample)")
    await expectText("#json").toContain("sample.json")
    await drop('[["b.txt", "word ".repeat(10_000)]]')
    await choose("next.json", "[]")
    await expectCompared(/next\.json, 2 B: an array of 0 items/)
    await expectText("#progress").toMatch(/^Indexed 167 passages/)
  })

  it("repeats until it is told to stop", async () => {
    await drop('[["a.txt", "word ".repeat(100_000)]]')
    await page.click("[name=repeat]")
    // The timeline is 2 s wide, so what it shows after this is a later run.
    await new Promise((resolve) => setTimeout(resolve, 3000))
    await expectLane(3).toBe(true)
    await page.click("[name=repeat]")
    await expectLane(3).toBe(false)
  })

  it("keeps dropped text as text, and says why a file is refused", async () => {
    await drop(`[
      ["<img src=x>.txt", "zebra <script>throw 1<\\/script><img src=x onerror='throw 2'>"],
      ["photo.png", new Uint8Array(1000).map((_, index) => index % 7 + 1)],
      ["huge.txt", "a".repeat(5_000_001)],
      ["blank.txt", ""]
    ]`)
    await expectText("[role=alert]").toBe(
      "photo.png is a binary file, not text.huge.txt is too large: the limit is 5 MB.blank.txt is empty."
    )
    await page.type("#query", "zebra")
    await expectText(".results").toBe("<img src=x>.txtzebra <script>throw 1</script><img src=x onerror='throw 2'>")
    expect(await page.$("img")).toBeNull()
  })

  it("unmounting the analytics panel sends what waits, and interrupts its one fiber", async () => {
    await expectText("#counts").toContain("Heartbeat fibers: 1")
    await page.click("::-p-text(Queue 500)")
    await page.click("[name=mounted]")
    await expectText("#counts").toMatch(/^Waiting: 0 · Sent: 5\d\d · Heartbeat fibers: 0$/)
    await expect.poll(() => beacons).toBeGreaterThanOrEqual(5)
    await page.click("[name=mounted]")
    await expectText("#counts").toContain("Heartbeat fibers: 1")
  })

  it("fits a phone", async () => {
    await page.setViewport({ width: 340, height: 700 })
    await page.type("#query", "effect")
    await expectText(".results").toContain(".ts")
    await drop('[["a".repeat(80) + ".json", "[]"]]')
    await expectText("#json").toContain("Compare again")
    const overflowing = `[document.documentElement, ...document.querySelectorAll("section")]
      .filter((element) => element.scrollWidth > element.clientWidth).length`
    expect(await page.evaluate(overflowing)).toBe(0)
  })
})
