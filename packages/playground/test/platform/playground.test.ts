import { browsers, launch } from "@effect-idle/harness/browsers"
import { isMissing } from "@effect-idle/harness/find"
import { mkdirSync, mkdtempSync, rmSync, utimesSync, writeFileSync } from "node:fs"
import { tmpdir } from "node:os"
import { join } from "node:path"
import { setTimeout } from "node:timers/promises"
import { afterAll, afterEach, beforeAll, beforeEach, describe, expect, it, onTestFinished } from "vitest"
import { type BackEnd, smallCorpus, startSite } from "./site.ts"

describe.skipIf(isMissing("chromium", browsers.chromium))("the playground, under StrictMode", () => {
  let site: Awaited<ReturnType<typeof startSite>>
  let browser: Awaited<ReturnType<typeof launch>>
  let page: Awaited<ReturnType<typeof browser.newPage>>
  let backEnd: BackEnd
  let errors: Array<string>

  beforeAll(async () => {
    ;[site, browser] = await Promise.all([startSite(), launch("chromium")])
  })
  afterAll(() => Promise.all([browser.close(), site.close()]))

  beforeEach(async ({ task }) => {
    errors = []
    backEnd = site.reset()
    // A test that counts events needs storage of its own. The others share the browser's caches.
    const context = task.suite?.name === "analytics" ? await browser.createBrowserContext() : browser
    page = await context.newPage()
    page.on("pageerror", (error) => errors.push(String(error)))
    page.on("console", (message) => void (message.type() === "error" && errors.push(message.text())))
    await page.setViewport({ width: 1366, height: 660 })
  })
  afterEach(async () => {
    await (page.browserContext() === browser.defaultBrowserContext() ? page : page.browserContext()).close()
    expect(errors).toEqual([])
  })

  const open = async () => {
    await page.goto(site.url)
    await page.waitForSelector("#query")
  }

  /** Chromium logs each request that fails. */
  const forgetFailedRequests = () => (errors = errors.filter((error) => !error.startsWith("Failed to load resource")))

  const patient = { timeout: 90_000 }
  const textOf = (selector: string) => page.$$eval(selector, (all) => all.map((one) => one.textContent).join("|"))
  const expectText = (selector: string) => expect.poll(() => textOf(selector), patient)
  const numberIn = async (selector: string) => Number(/[\d,]+/.exec(await textOf(selector))?.[0].replaceAll(",", ""))

  const search = async (query: string) => {
    await page.$eval("input#query", (input) => input.select())
    await page.keyboard.sendCharacter(query)
  }

  const newFolder = () => {
    const folder = mkdtempSync(join(tmpdir(), "playground-"))
    onTestFinished(() => rmSync(folder, { recursive: true }))
    return folder
  }

  const drop = (files: string) =>
    page.evaluate(`{
      const dataTransfer = new DataTransfer()
      for (const [name, body] of ${files}) dataTransfer.items.add(new File([body], name))
      document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }))
    }`)

  const lanes = ["Frames", "Your input", "Spare time", "Indexing", "Search", "JSON", "Analytics"]

  /** Whether anything is drawn in one of the timeline's lanes. */
  const expectLane = (label: string) =>
    expect.poll(
      () =>
        page.$eval(
          "canvas",
          (canvas, share) =>
            canvas
              .getContext("2d")!
              .getImageData(0, share * canvas.height, canvas.width, 1)
              .data.some(Boolean),
          (lanes.indexOf(label) + 0.5) / lanes.length
        ),
      { timeout: 30_000 }
    )

  it("searches Effect's source while it is indexed, and draws the timeline", async () => {
    backEnd.corpus = undefined
    await open()
    await expectLane("Indexing").toBe(true)
    await page.type("#query", "interrupt fiber")
    await expectLane("Your input").toBe(true)
    await expectLane("Frames").toBe(true)
    await expectText(".results").toMatch(/\.ts.*interrupt/is)
    await expectText(".figures").toMatch(/Frame rate[1-9]\d* fps/)
  })

  it("indexes to the end under each scheduler, chosen by keyboard", async () => {
    await open()
    await drop('[["a.txt", "word ".repeat(100_000)]]')
    await expectText("#progress").toMatch(/^Indexed 1,667 passages/)
    await page.keyboard.press("Tab")
    for (const name of ["Effect's default", "HtmlScheduler", "effect-idle"]) {
      await expectLane("Indexing").toBe(false)
      await page.keyboard.press("ArrowRight")
      expect(await page.$eval("[name=scheduler]:checked", (input) => input.getAttribute("value"))).toBe(name)
      await expectLane("Indexing").toBe(true)
      await expectText("#progress").toMatch(/^Indexed 1,667 passages/)
    }
  })

  it("draws the new scheduler's name, and none of the last run, before its job starts", async () => {
    await open()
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
    await open()
    const folder = newFolder()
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
    await open()
    await drop('[["a.txt", "word ".repeat(100_000)]]')
    await page.click("[name=repeat]")
    // The timeline is 2 s wide, so what it shows after this is a later run.
    await setTimeout(3000)
    await expectLane("Indexing").toBe(true)
    await page.click("[name=repeat]")
    await expectLane("Indexing").toBe(false)
  })

  it("keeps dropped text as text, and says why a file is refused", async () => {
    await open()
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

  it("finds and highlights words after any sign, with accents, and in Chinese and Japanese", async () => {
    await open()
    const text = "a\tone `two` <three>=four|five$six Café 我在北京大学学习 東京タワーへ行く"
    await drop(JSON.stringify([["a.txt", text]]))
    await expectText("#progress").toMatch(/^Indexed 1 passage in/)
    for (const [query, marked] of [
      ["one two three four five six", "one|two|three|four|five|six"],
      ["cafe", "Café"],
      ["大学", "大学"],
      ["タワー", "タワー"]
    ] as const) {
      await search(query)
      await expectText("mark").toBe(marked)
      expect(await textOf("#matches")).toBe("1 matching passage")
    }
    await search(" ")
    await expectText(".results li").toBe("")
  })

  /** Pauses as soon as the run has added some passages, and gives how many. Every passage has "word". */
  const pauseAfter = async (passages: number) => {
    await page.evaluate(`new Promise((resolve) => new MutationObserver((_, observer) => {
      if (!(Number(/^Indexing: ([\\d,]+)/.exec(progress.textContent)?.[1].replaceAll(",", "")) > ${passages})) return
      observer.disconnect()
      resolve(pause.click())
    }).observe(progress, { subtree: true, characterData: true, childList: true }))`)
    // The step that had begun may still end. The text is drawn every 200 ms.
    const standsStill = async () =>
      (await textOf("#progress")) === (await setTimeout(250).then(() => textOf("#progress")))
    await expect.poll(standsStill, patient).toBe(true)
    expect(await textOf("#progress")).toMatch(/^Paused: /)
    return numberIn("#progress")
  }

  /** It takes seconds to index, and a test ends long before. */
  const longCorpus = [
    200,
    JSON.stringify([{ name: "long.txt", text: "word a b c d e f g h ".repeat(1_000_000) }])
  ] as const

  it.each(["effect-idle", "Effect's default", "HtmlScheduler"])(
    "pauses and resumes under %s, and the count of a query follows the index",
    async (name) => {
      backEnd.corpus = longCorpus
      await open()
      await page.click(`[value="${name}"]`)
      await search("word")
      const first = await pauseAfter(0)
      await expect.poll(() => numberIn("#matches"), patient).toBe(first)
      await page.click("#pause")
      const second = await pauseAfter(first)
      expect(second).toBeGreaterThan(first)
      await expect.poll(() => numberIn("#matches"), patient).toBe(second)
    }
  )

  it("neither Repeat nor a JSON comparison disturbs a paused run, and each kind of work has its lane", async () => {
    backEnd.corpus = longCorpus
    await open()
    expect(await textOf(".timeline li")).toBe(lanes.join("|"))
    const passages = await pauseAfter(0)
    for (let clicks = 0; clicks < 2; clicks++) await page.click("[name=repeat]")

    await expectLane("Search").toBe(false)
    await search("w")
    await expectLane("Search").toBe(true)
    await page.click("::-p-text(Queue an event)")
    await expectLane("Analytics").toBe(true)
    await expectLane("JSON").toBe(false)
    // It is broken, so only the idle parser sees it.
    await drop('[["a.json", "[" + "1,".repeat(100_000)]]')
    await expectLane("JSON").toBe(true)
    await expectText("#json [role=alert]").toContain("a.json")

    expect(await textOf("#progress")).toMatch(/^Paused: /)
    expect([await numberIn("#progress"), await numberIn("#matches")]).toEqual([passages, passages])
  })

  it("offers to try again when the corpus cannot be loaded", async () => {
    backEnd.corpus = [503, "[]"]
    await open()
    await expectText("[role=alert]").toBe("The corpus could not be loaded.")
    await search("effect")
    expect(await textOf("#matches")).not.toContain("Searching")
    backEnd.corpus = [200, '{"not":"a corpus"}']
    await Promise.all([page.waitForResponse(`${site.url}corpus.json`), page.click("::-p-text(Try again)")])
    await expectText("[role=alert]").toBe("The corpus could not be loaded.")
    backEnd.corpus = smallCorpus
    await page.click("::-p-text(Try again)")
    await expectText("#matches").toBe("1 matching passage")
    expect(await textOf("[role=alert]")).toBe("")
    forgetFailedRequests()
  })

  it("takes an error away once the visitor has moved on", async () => {
    await open()
    for (const moveOn of [
      () => page.click("::-p-text(Back to Effect)"),
      () => page.click("::-p-text(Index again)"),
      () => page.click("::-p-text(Dismiss)"),
      () => drop('[["a.json", "1"]]')
    ]) {
      await drop('[["a.txt", "word"], ["blank.txt", ""]]')
      await expectText("[role=alert]").toBe("blank.txt is empty.")
      await moveOn()
      await expectText("[role=alert]").toBe("")
    }
    await drop('[["blank.json", ""]]')
    await expectText("[role=alert]").toBe("blank.json is empty.")
    await drop('[["a.txt", "word"]]')
    await expectText("[role=alert]").toBe("")
  })

  it("tells apart a file that has changed, one that has gone, and a folder", async () => {
    await open()
    const path = join(newFolder(), "a.json")
    for (const [change, problem] of [
      [() => writeFileSync(path, "[1, 2, 3]"), /^a\.json has changed since you chose it/],
      [() => rmSync(path), /^a\.json has been moved or deleted\.$/]
    ] as const) {
      writeFileSync(path, "[]")
      // Chromium notices a change by the file's time.
      utimesSync(path, 1000, 1000)
      await (await page.$("#json input[type=file]"))!.uploadFile(path)
      const again = await page.waitForSelector("::-p-text(Compare again)")
      change()
      await again!.click()
      await expectText("[role=alert]").toMatch(problem)
    }
    mkdirSync(path)
    const session = await page.createCDPSession()
    const data = { items: [], files: [path], dragOperationsMask: 1 }
    for (const type of ["dragEnter", "dragOver", "drop"] as const)
      await session.send("Input.dispatchDragEvent", { type, x: 50, y: 20, data })
    await expectText("[role=alert]").toMatch(/^a\.json is a folder/)
  })

  describe("analytics", () => {
    /** Events of the bursts that the server has accepted: how many, and how many different ones. */
    const arrived = () => {
      const ids = backEnd.accepted.flat().flatMap(({ id, name }) => (name === "burst" ? [id] : []))
      return [ids.length, new Set(ids).size]
    }
    // After 10 s, an event is overdue and would be sent anyway.
    const expectArrived = () => expect.poll(arrived, { timeout: 8000 })

    const queue = async (events: number) => {
      for (let queued = 0; queued < events; queued += 500) await page.click("::-p-text(Queue 500)")
    }

    /** The indexing never gets idle time, and neither do the events behind it. */
    const openBusy = async () => {
      await page.evaluateOnNewDocument("Object.assign(window, { requestIdleCallback: () => 0, scheduler: undefined })")
      await open()
    }

    const expectAllSent = async (events: number) => {
      await expectArrived().toEqual([events, events])
      await expectText("#counts").toMatch(/^Waiting: 0 /)
      expect(await textOf("#counts")).toContain(`Sent: ${backEnd.accepted.flat().length} `)
      expect(arrived()).toEqual([events, events])
    }

    it("unmounting the analytics panel sends what waits, and interrupts its one fiber", async () => {
      await open()
      await expectText("#counts").toContain("Heartbeat fibers: 1")
      await page.click("::-p-text(Queue 500)")
      await page.click("[name=mounted]")
      await expectText("#counts").toMatch(/^Waiting: 0 · Sent: 5\d\d · Heartbeat fibers: 0$/)
      await expect.poll(() => backEnd.accepted.length).toBeGreaterThanOrEqual(5)
      await page.click("[name=mounted]")
      await expectText("#counts").toContain("Heartbeat fibers: 1")
    })

    it("a backlog above 64 kB arrives after an unmount, each event once", async () => {
      await openBusy()
      await queue(2000)
      await expectText("#counts").toMatch(/^Waiting: 200\d · Sent: 0 /)
      await page.click("[name=mounted]")
      await expectAllSent(2000)
      expect(JSON.stringify(backEnd.accepted).length).toBeGreaterThan(65_536)
    })

    it("a backlog above 64 kB arrives while the tab is really hidden, each event once", async () => {
      await openBusy()
      await queue(2000)
      await expectText("#counts").toMatch(/^Waiting: 200\d · Sent: 0 /)
      await page.browserContext().newPage()
      await expectAllSent(2000)
      expect(await page.evaluate("[document.visibilityState, localStorage.length]")).toEqual(["hidden", 0])
    })

    it.each([
      ["offline", "The server cannot be reached.", (fails: boolean) => page.setOfflineMode(fails)],
      ["refused", "The server answered 503.", (fails: boolean) => (backEnd.collectStatus = fails ? 503 : 204)]
    ])("events that are %s wait, also past an unmount, and then arrive", async (_name, problem, setFailing) => {
      await open()
      await expectText("#progress").toMatch(/^Indexed/)
      await setFailing(true)
      await queue(1500)
      await page.click("[name=mounted]")
      await expectText("[role=alert]").toContain(problem)
      expect(await textOf("#counts")).toMatch(/^Waiting: 150\d · Sent: \d /)
      expect(arrived()).toEqual([0, 0])
      await setFailing(false)
      await expectAllSent(1500)
      expect(await textOf("[role=alert]")).toBe("")
      forgetFailedRequests()
    })

    it("a page that is left sends what the browser lets it, and the next visit shows and sends the rest", async () => {
      await openBusy()
      await queue(2000)
      await expectText("#counts").toMatch(/^Waiting: 200\d · Sent: 0 /)
      await page.reload()
      await expectText("#left-over").toMatch(/^Not sent.*: 2,00\d events/)
      await expect.poll(() => arrived()[0], patient).toBeGreaterThanOrEqual(500)
      expect(await textOf("#counts")).toMatch(/^Waiting: 200\d · Sent: 0 /)
      await page.click("[name=mounted]")
      await expectText("#counts").toMatch(/^Waiting: 0 · Sent: 200\d /)
      // The page never heard the answers to its last requests, so only their ids show that those events came twice.
      expect(arrived()[1]).toBe(2000)
      await open()
      expect(await textOf("#left-over")).toBe("")
      forgetFailedRequests()
    })
  })

  it("has the search box, its results and the timeline in view in a window of 1366 by 660, and fits a phone", async () => {
    await open()
    await drop('[["a.ts", "effect ".repeat(1000)]]')
    await search("e")
    await expectText("#matches").toBe("24 matching passages")
    const bottoms = await page.$$eval("#query, .results, canvas", (all) =>
      all.map((element) => element.getBoundingClientRect().bottom + scrollY)
    )
    expect(bottoms.map((bottom) => bottom <= 660)).toEqual([true, true, true])

    await page.setViewport({ width: 340, height: 700 })
    await search("effect")
    await expectText(".results").toContain(".ts")
    await drop('[["a".repeat(80) + ".json", "[]"]]')
    await expectText("#json").toContain("Compare again")
    const overflowing = `[document.documentElement, ...document.querySelectorAll("section")]
      .filter((element) => element.scrollWidth > element.clientWidth).length`
    expect(await page.evaluate(overflowing)).toBe(0)
  })
})
