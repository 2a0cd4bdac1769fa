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
    Object.assign(globalThis, fixture, { show: fixture.${mount} })`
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

  const open = async (heading: string, mount = "asApp(App)") => {
    const page = await browser.newPage()
    onTestFinished(() => page.close())
    const errors: Array<string> = []
    page.on("pageerror", (error) => errors.push(String(error)))
    page.on("console", (message) => void (message.type() === "error" && errors.push(message.text())))
    await page.addScriptTag({ content: await scriptFor(heading, mount) })
    const soon = (expression: string) => expect.poll(() => page.evaluate(expression), { timeout: 60_000 })
    return { errors, page, soon }
  }

  it.each([
    { heading: "Atom", mount: "inReact(WordCount)", made: 1 },
    { heading: "React", mount: "inReact(WordCount)", made: 2 },
    { heading: "Vue", mount: "inVue(WordCount)", made: 1 }
  ])("$heading: works once, in slices, until a new text or an unmount", async ({ heading, made, mount }) => {
    const { errors, page, soon } = await open(heading, mount)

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

  const shownText = 'document.querySelector("p:not([hidden])")?.textContent'

  it("atoms that depend on one another load and count each book once", async () => {
    // Slices end early, as while a user types. So the registry gets to drop atoms before a build has read them again.
    const mount = "asAppWhileTyping(App)"
    const { errors, page, soon } = await open("Atoms that depend on one another", mount)
    await soon(shownText).toBe("1 min")
    await page.select("select", "Persuasion")
    await soon(shownText).toBe("3 min")
    expect(await page.evaluate("seen")).toMatchObject({ loaded: ["Emma", "Persuasion"], steps: 700, interrupted: [] })
    expect(await page.evaluate("seen.blocks")).toBeGreaterThan(10)
    expect(errors).toEqual([])
  })

  it("of two views, the one that is shown goes first, and the other goes on afterwards", async () => {
    const { errors, page, soon } = await open("Two views")
    // With equal priorities, they would take turns of a few steps.
    const lastSteps = "seen.summarized.length > 50 && [...new Set(seen.summarized.slice(-50))]"
    await soon(lastSteps).toEqual(["Sales"])
    await page.click("button:last-of-type")
    await soon(lastSteps).toEqual(["Stock"])
    await page.evaluate('mayEnd.add("Stock")')
    await soon(shownText).toBe("Stock is ready")
    await soon(lastSteps).toEqual(["Sales"])
    expect(await page.evaluate("seen.started.toSorted()")).toEqual(["Sales", "Stock"])
    expect(errors).toEqual([])
  })

  it("a long list arrives whole and in order, one batch in each frame", async () => {
    const { errors, page, soon } = await open("A long list")
    await soon("seen.rowsAdded.reduce((a, b) => a + b, 0)").toBe(20_000)
    expect(await page.evaluate("Math.max(...seen.rowsAdded)")).toBe(200)
    const inOrder = '[...document.querySelectorAll("li")].every((row, i) => row.textContent === describeOrder(i + 1))'
    expect(await page.evaluate(inOrder)).toBe(true)
    expect(errors).toEqual([])
  })
})
