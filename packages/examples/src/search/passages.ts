export interface Passage {
  readonly id: string
  readonly file: string
  readonly text: string
}

/** Indexing a passage is one step, which no scheduler can split, so they are short. */
export const passageLength = 300

const toSpace = String.raw`\S[^]{0,${passageLength - 1}}(?=\s|$)`
const toPunctuation = String.raw`\S{1,${passageLength}}(?<![\p{L}\p{N}\p{M}])`
const passage = new RegExp(String.raw`${toSpace}|${toPunctuation}|\S{1,${passageLength}}`, "gu")

/** Cuts a text into passages, between words where it can. */
export function* passagesOf(file: string, text: string): Generator<Passage> {
  for (const match of text.matchAll(passage)) yield { id: `${file}#${match.index}`, file, text: match[0] }
}
