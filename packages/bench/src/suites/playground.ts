/** Types a common word into the playground, as `pnpm playground` serves it, for as long as it indexes. */
import { launch } from "@effect-idle/harness/browsers"
import { bundle } from "@effect-idle/harness/bundle"
import { freePort, whenReady } from "@effect-idle/harness/port"
import { spawn } from "node:child_process"
import { setTimeout } from "node:timers/promises"
import { fileURLToPath } from "node:url"
import type { Derived, Figures, OnEnd, Suite } from "../suite.ts"
import { everyContender, inMillis } from "../summaries.ts"

const rows = ["effect-idle", "Effect's default"] as const

/** A quarter of the passages have this word, and three quarters have one that begins with its first letter. */
const word = "effect"

/** The word is typed and deleted, again and again. */
const keys = [...word.split(""), ...Array<string>(word.length).fill("Backspace")]

/** A quick typist. */
const keyMillis = 120

const serve = async (onEnd: OnEnd): Promise<string> => {
  const root = fileURLToPath(new URL("../../../playground/", import.meta.url))
  const port = String(await freePort())
  const args = [`${root}node_modules/vite/bin/vite.js`, root, "--host", "127.0.0.1", "--port", port, "--strictPort"]
  const server = spawn(process.execPath, args, { stdio: ["pipe", "ignore", "inherit"] })
  onEnd(() => server.kill())
  const url = `http://127.0.0.1:${port}/`
  await whenReady(() => fetch(url))
  return url
}

const ours =
  (figure: string): Derived =>
  (of) =>
    of("effect-idle", figure)

export const playground: Suite<(typeof rows)[number]> = {
  rows,
  columns: {
    fps: "Frames a second",
    key: "Key delay p95, ms",
    longTasks: "Tasks over 50 ms",
    longest: "The longest of them, ms",
    job: "Indexing, ms",
    search: "A search of the whole index for one letter, ms",
    slice: "Its longest slice, ms"
  },
  targets: [
    { label: "Tasks over 50 ms", value: ours("longTasks"), atMost: 0 },
    { label: "Longest slice of a search for one letter, ms", value: ours("slice"), atMost: 16 }
  ],
  summary: everyContender(rows, [
    { figure: "fps", unit: " fps", isRate: true },
    inMillis("key"),
    { figure: "longTasks", unit: "" },
    inMillis("job"),
    inMillis("slice")
  ]),
  setUp: async (onEnd) => {
    const url = await serve(onEnd)
    const script = await bundle(new URL("../programs/playground.ts", import.meta.url), {
      format: "iife",
      globalName: "fixture"
    })
    const browser = await launch("chromium")
    onEnd(() => browser.close())
    return {
      measure: async (row) => {
        const page = await browser.newPage()
        const until = (selector: string, text: RegExp): Promise<unknown> =>
          page.waitForFunction(`${text}.test(document.querySelector("${selector}")?.textContent)`, {
            polling: 20,
            timeout: 120_000
          })
        await page.setViewport({ width: 1366, height: 660 })
        await page.goto(url)
        await page.addScriptTag({ content: script })
        await page.locator(`label:has([value="${row}"])`).click()
        await page.focus("#query")
        await until("#progress", /^Indexing/)

        await page.evaluate("void (window.stopWatching = fixture.watch())")
        const indexed = until("#progress", /^Indexed/).then(() => true)
        // Keys come on time, whether or not the page has handled the last.
        const presses: Array<Promise<void>> = []
        while (!(await Promise.race([indexed, setTimeout(keyMillis, false)])))
          presses.push(page.keyboard.press(keys[presses.length % keys.length] as "Backspace"))
        await Promise.all(presses)
        const figures = (await page.evaluate("stopWatching()")) as Figures

        await page.$eval("input#query", (input) => input.select())
        await page.keyboard.press("Backspace")
        await until("#matches", /^Results/)
        const start = (await page.evaluate("performance.now()")) as number
        await page.keyboard.press("e")
        await until("#matches", /matching/)
        const search = ((await page.evaluate("performance.now()")) as number) - start
        const slice = (await page.evaluate(`fixture.longestSearchSlice(${start})`)) as number
        await page.close()
        return { ...figures, search, slice }
      }
    }
  }
}
