export interface Passage {
  readonly id: string
  readonly file: string
  readonly text: string
}

/**
 * Cuts a text into passages, between words where it can. Indexing a passage is one step, which no scheduler can split,
 * so they are short.
 */
export const passagesOf = (file: string, text: string): Array<Passage> =>
  (text.match(/\S[^]{0,299}(?=\s|$)|\S{1,300}/gu) ?? []).map((part, index) => ({
    id: `${file}#${index}`,
    file,
    text: part
  }))
