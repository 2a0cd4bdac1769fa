import { Effect } from "effect"
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs"
import { tmpdir } from "node:os"
import { join } from "node:path"
import { afterEach, beforeEach, expect, it } from "vitest"
import { readCorpus } from "../src/search/corpus.ts"
import { decode } from "../src/search/decode.ts"
import { passagesOf } from "../src/search/passages.ts"

let folder: string
beforeEach(() => void (folder = mkdtempSync(join(tmpdir(), "corpus-"))))
afterEach(() => rmSync(folder, { recursive: true }))

const french = "Le café est très chaud, et la crème brûlée est déjà prête pour le dîner de ce soir."
const utf16 = (text: string) => Buffer.from(text, "utf16le")

it.each([
  ["UTF-8", Buffer.from(french)],
  ["UTF-8 with a byte order mark", Buffer.from(`\ufeff${french}`)],
  ["UTF-16LE", utf16(`\ufeff${french}`)],
  ["UTF-16BE", utf16(`\ufeff${french}`).swap16()],
  ["UTF-16LE without a mark", utf16(french)],
  ["UTF-16BE without a mark", utf16(french).swap16()],
  ["Windows-1252", Buffer.from(french, "latin1")]
])("reads %s", (_name, bytes) => expect(decode(bytes)).toBe(french))

it("reads UTF-8 with a stray byte or a NUL in it", () => {
  expect(decode(Buffer.concat([Buffer.from(french), Buffer.from([0xe9, 0x20, 0])]))).toContain(french)
})

it("reads Shift JIS", () => {
  const bytes = Buffer.from("82b182ea82cd93fa967b8cea82cc95b68fcd82c582b78142".repeat(4), "hex")
  expect(decode(bytes)).toBe("これは日本語の文章です。".repeat(4))
})

it("cuts a text into short passages and loses none of it", () => {
  const text = `${"word ".repeat(500)}${"x".repeat(1000)}\nend`
  const parts = [...passagesOf("a", text)].map((passage) => passage.text)
  expect(Math.max(...parts.map((part) => part.length))).toBeLessThanOrEqual(300)
  expect(parts.join("").replace(/\s/g, "")).toBe(text.replace(/\s/g, ""))
})

it("skips and counts binary and unreadable files", async () => {
  mkdirSync(join(folder, "sub"))
  writeFileSync(join(folder, "sub/a.txt"), french)
  writeFileSync(
    join(folder, "b.bin"),
    Uint8Array.from({ length: 4096 }, (_, index) => index * 7)
  )
  writeFileSync(join(folder, "zeros"), new Uint8Array(100))
  symlinkSync(join(folder, "nowhere"), join(folder, "broken"))
  expect(await Effect.runPromise(readCorpus(folder, 1e6))).toMatchObject({
    files: 1,
    skipped: 3,
    passages: [{ text: french }]
  })
})

it("says why a folder cannot be indexed", async () => {
  await expect(Effect.runPromise(readCorpus(folder, 1e6))).rejects.toThrow("it has no text")
  await expect(Effect.runPromise(readCorpus(join(folder, "x"), 1e6))).rejects.toThrow("it does not exist")
  writeFileSync(join(folder, "x"), "text")
  await expect(Effect.runPromise(readCorpus(join(folder, "x"), 1e6))).rejects.toThrow("it is not a folder")
})
