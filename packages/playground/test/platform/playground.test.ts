import { browsers, launch } from "@effect-idle/harness/browsers"
import { isMissing } from "@effect-idle/harness/find"
import { freePort } from "@effect-idle/harness/port"
import { fileURLToPath } from "node:url"
import { createServer, type ViteDevServer } from "vite"
import { afterAll, afterEach, beforeAll, beforeEach, describe, expect, it } from "vitest"

describe.skipIf(isMissing("chromium", browsers.chromium))("the playground, under StrictMode", () => {
  let server: ViteDevServer
  let browser: Awaited<ReturnType<typeof launch>>
  let page: Awaited<ReturnType<typeof browser.newPage>>
  let errors: Array<string>
  let beacons: number

  beforeAll(async () => {
    const root = fileURLToPath(new URL("../..", import.meta.url))
    server = await createServer({ root, logLevel: "error", server: { host: "127.0.0.1", port: await freePort() } })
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

  const expectText = (selector: string) =>
    expect.poll(() => page.$eval(selector, (element) => element.textContent), { timeout: 90_000 })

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
    const overflowing = `[document.documentElement, ...document.querySelectorAll("section")]
      .filter((element) => element.scrollWidth > element.clientWidth).length`
    expect(await page.evaluate(overflowing)).toBe(0)
  })
})
