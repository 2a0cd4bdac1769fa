import { browsers, launch } from "@effect-idle/harness/browsers"
import { bundle } from "@effect-idle/harness/bundle"
import { isMissing } from "@effect-idle/harness/find"
import { readFileSync } from "node:fs"
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from "vitest"

const manual = readFileSync(new URL("../../../../docs/frameworks.md", import.meta.url), "utf8")

/** The sample under a heading, with the fixture, in the frameworks' development builds: StrictMode needs them. */
const scriptFor = (heading: string, mount: string): Promise<string> => {
  const [, sample] = /```tsx?\n([^]*?)```/.exec(manual.split(`\n## ${heading}\n`)[1]!)!
  const contents = `import * as fixture from "./fixtures/frameworks.ts"
    ${sample}
    Object.assign(globalThis, { seen: fixture.seen, show: fixture.${mount}(WordCount) })`
  return bundle(new URL(import.meta.url), {
    entryPoints: [],
    stdin: { contents, loader: "tsx", resolveDir: import.meta.dirname },
    format: "iife",
    jsx: "automatic",
    define: { "process.env.NODE_ENV": '"development"' }
  })
}

describe.skipIf(isMissing("chromium", browsers.chromium))("the samples in docs/frameworks.md", () => {
  let browser: Awaited<ReturnType<typeof launch>>
  beforeAll(async () => void (browser = await launch("chromium")))
  afterAll(() => browser.close())

  it.each([
    { heading: "Atom", mount: "inReact", made: 1 },
    { heading: "React", mount: "inReact", made: 2 },
    { heading: "Vue", mount: "inVue", made: 1 }
  ])("$heading: works once, in slices, until a new text or an unmount", async ({ heading, made, mount }) => {
    const page = await browser.newPage()
    onTestFinished(() => page.close())
    const errors: Array<string> = []
    page.on("pageerror", (error) => errors.push(String(error)))
    page.on("console", (message) => void (message.type() === "error" && errors.push(message.text())))
    await page.addScriptTag({ content: await scriptFor(heading, mount) })
    const soon = (expression: string) => expect.poll(() => page.evaluate(expression), { timeout: 60_000 })

    await page.evaluate('show("word ".repeat(99) + "word")')
    await soon("document.body.innerText").toBe("100 words")
    expect(await page.evaluate("seen")).toMatchObject({ made, steps: 100 })
    expect(await page.evaluate("seen.blocks")).toBeGreaterThan(10)

    await page.evaluate('show("endless")')
    await soon("[seen.started.length, document.body.innerText]").toEqual([2, "Counting…"])
    await page.evaluate('show("two words")')
    await soon("[seen.interrupted, document.body.innerText]").toEqual([["endless"], "2 words"])

    await page.evaluate('show("endless")')
    await soon("seen.started.length").toBe(4)
    await page.evaluate("show()")
    await soon("seen.interrupted").toEqual(["endless", "endless"])
    expect(errors).toEqual([])
  })
})
