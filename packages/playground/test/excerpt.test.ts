import { termsOf } from "@effect-idle/examples/words"
import { expect, it } from "vitest"
import { excerptOf } from "../src/views/excerpt.ts"

it.each([
  ["keeps a short text whole", "<b>a</b> zebra, Zebras", "<b>a</b> [zebra], [Zebras]"],
  ["begins on the match's line", "one two\n  three zebra", "… three [zebra]"],
  ["begins with a whole word", `${"antelope ".repeat(9)}zebra`, "… antelope antelope antelope [zebra]"],
  ["begins after a tag that does not fit", '<p class="one two three four five six">the zebra', "… the [zebra]"],
  [
    "begins with a tag that fits",
    "A long sentence that comes first <em>zebra</em>",
    "… sentence that comes first <em>[zebra]</em>"
  ],
  ["begins after a tag that the passage began in", 'id="a">the zebra', "… the [zebra]"],
  ["takes an arrow for no tag", "(a) => zebra", "(a) => [zebra]"],
  [
    "begins with the tag that the match is in",
    'See <img class="one two three four five" alt="zebra">',
    '… <img class="one two three four five" alt="[zebra]">'
  ],
  ["begins at the match if no space is near", `${"山".repeat(50)}zebra`, "… [zebra]"]
])("an excerpt %s", (_name, text, expected) => {
  const pieces = excerptOf(termsOf("zebra"), text)
  expect(pieces.map((piece) => (piece.isMatch ? `[${piece.text}]` : piece.text)).join("")).toBe(expected)
})
