import { Effect, Stream } from "effect"
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs"
import { tmpdir } from "node:os"
import { join } from "node:path"
import { afterEach, beforeEach, expect, it } from "vitest"
import { readCorpus } from "../src/search/corpus.ts"
import { decode } from "../src/search/decode.ts"
import { passagesOf } from "../src/search/passages.ts"
import { passages, sliced } from "../src/search/pipeline.ts"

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
  expect(await Effect.runPromise(readCorpus([folder], 1e6))).toMatchObject({
    skipped: 3,
    capped: false,
    documents: [{ text: french }]
  })
})

it("says that a path does not exist", async () => {
  await expect(Effect.runPromise(readCorpus([join(folder, "x")], 1e6))).rejects.toThrow("it does not exist")
})

const read = (files: Record<string, string | Uint8Array>, maxBytes = 1e6) => {
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content)
  return Effect.runPromise(readCorpus([folder], maxBytes))
}

it("reads a single file, and knows its format by its extension in any case", async () => {
  const { documents } = await read({ "a.JSON": "1", "b.Jsonl": "1", "c.ndjson": "1", "d.json.txt": "1" })
  expect(documents.map(({ format }) => format)).toEqual(["json", "lines", "lines", "text"])
  const single = await Effect.runPromise(readCorpus([join(folder, "a.JSON")], 1e6))
  expect(single.documents).toEqual([{ file: "a.JSON", format: "json", text: "1" }])
})

it("names a JSON file that is binary or cannot be read", async () => {
  symlinkSync(join(folder, "nowhere"), join(folder, "b.jsonl"))
  expect(await read({ "a.json": new Uint8Array(100) })).toMatchObject({
    problems: ["Skipped a.json: it is not text", "Skipped b.jsonl: it cannot be read"],
    skipped: 0
  })
})

it("the limit cuts one large text short, and leaves later files out", async () => {
  expect(await read({ "a.txt": "12345", "b.txt": "x".repeat(1000), "c.txt": "late" }, 8)).toMatchObject({
    documents: [{ text: "12345" }, { text: "xxx" }],
    capped: true
  })
})

it("the limit cuts JSON Lines after a whole line", async () => {
  expect(await read({ "a.jsonl": "[1]\n[2]\n[3]\n" }, 10)).toMatchObject({
    documents: [{ text: "[1]\n[2]\n" }],
    capped: true
  })
})

it("a JSON file above the limit is named and skipped, and one at the limit is read", async () => {
  expect(await read({ "a.json": `[${"1,".repeat(500)}1]`, "b.json": `"${"x".repeat(998)}"` }, 1000)).toMatchObject({
    documents: [{ file: "b.json" }],
    problems: ["Skipped a.json: it does not fit in the limit of 0.001 MB for all files"],
    capped: false
  })
})

const rows = [{ dish: "crème brûlée", price: 7.5 }, { dish: "café" }]
const samples = { json: JSON.stringify(rows, null, 2), jsonl: rows.map((row) => JSON.stringify(row)).join("\n") }

const savedAs: Record<string, (text: string) => string | Uint8Array> = {
  "plain UTF-8": (text) => text,
  "a byte order mark": (text) => `\ufeff${text}`,
  "UTF-16LE": (text) => utf16(`\ufeff${text}`),
  "UTF-16BE without a mark": (text) => utf16(text).swap16(),
  CRLF: (text) => `${text}\n`.replaceAll("\n", "\r\n"),
  CR: (text) => text.replaceAll("\n", "\r"),
  "blank lines": (text) => `\n${text.replaceAll("\n", "\n \t\n\n")}\n\n`
}

for (const [extension, sample] of Object.entries(samples)) {
  it.each(Object.keys(savedAs))(`a .${extension} file with %s gives the clean passages`, async (name) => {
    const { documents } = await read({ [`menu.${extension}`]: savedAs[name]!(sample) })
    const found = await Effect.runPromise(Stream.runCollect(passages(documents[0]!, sliced)))
    expect(found.map(({ text }) => text)).toEqual(["dish crème brûlée\nprice 7.5", "dish café"])
  })
}
