import { detect } from "chardet"

/** Control characters, other than white space and escapes, that text does not have. */
// oxlint-disable-next-line no-control-regex
const control = /[\0-\x08\x0e-\x19\x1c-\x1f]/g

const encodingOf = (bytes: Uint8Array): string => {
  const head = bytes.subarray(0, 65_536)
  if (head[0] === 0xff && head[1] === 0xfe) return "utf-16le"
  if (head[0] === 0xfe && head[1] === 0xff) return "utf-16be"
  // UTF-16 without a byte order mark has zeros in every other place.
  const zeros = (place: number): number => head.filter((byte, index) => byte === 0 && index % 2 === place).length
  if (head.includes(0) && zeros(0) + zeros(1) > head.length / 8) return zeros(1) > zeros(0) ? "utf-16le" : "utf-16be"
  // Other encodings are seldom valid UTF-8 by chance, so a few stray bytes do not rule it out.
  const wide = new TextDecoder().decode(bytes, { stream: true }).replace(/\p{ASCII}+/gu, "")
  const invalid = wide.length - wide.replaceAll("\ufffd", "").length
  return invalid <= wide.length / 4 ? "utf-8" : (detect(bytes) ?? "windows-1252")
}

/** A file's text, in whichever common encoding it has, or `undefined` if it is not text. */
export const decode = (bytes: Uint8Array): string | undefined => {
  try {
    const text = new TextDecoder(encodingOf(bytes)).decode(bytes)
    return (text.match(control)?.length ?? 0) > text.length / 50 ? undefined : text
  } catch {
    return undefined
  }
}
