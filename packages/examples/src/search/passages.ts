export interface Passage {
  readonly id: string
  readonly file: string
  readonly text: string
}

/**
 * Cuts a text into passages, between words where it can. Indexing a passage is one step, which no scheduler can split,
 * so they are short.
 */
export function* passagesOf(file: string, text: string): Generator<Passage> {
  for (const match of text.matchAll(/\S[^]{0,299}(?=\s|$)|\S{1,300}/gu)) {
    yield { id: `${file}#${match.index}`, file, text: match[0] }
  }
}
