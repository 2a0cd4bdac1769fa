/**
 * Tells UTF-16 and UTF-32 from their first characters, once they have been read as UTF-8 or Latin-1. JSON starts with
 * ASCII, which those encodings pad with zeros.
 */

/** Enough for UTF-32's byte-order mark and one character. */
export const headLength = 8

/** The two bytes of a byte-order mark are not valid UTF-8. */
const markByte = /[\uFFFD\xFE\xFF]/g

const ascii = /[\t\n\r -~]/g

/** Whether a fault at this position and character may come from another encoding. */
export const mayBeWide = (position: number, character: string): boolean =>
  position <= 1 && (character === "\0" || character.search(markByte) === 0)

export const wideEncodingOf = (head: string): "UTF-16" | "UTF-32" | undefined => {
  const shape = head.replace(ascii, "a").replace(markByte, "m").replaceAll("\0", "0")
  if (/^((mm00)?a000|(00mm)?000a)/.test(shape)) return "UTF-32"
  return /^(mm)?(a0|0a)/.test(shape) ? "UTF-16" : undefined
}
