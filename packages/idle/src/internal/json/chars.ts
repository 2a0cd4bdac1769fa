/** The character codes of JSON's punctuation. */
export const quote = 0x22
export const comma = 0x2c
export const colon = 0x3a
export const backslash = 0x5c
export const openArray = 0x5b
export const closeArray = 0x5d
export const openObject = 0x7b
export const closeObject = 0x7d

export const isSpace = (code: number): boolean => code === 0x20 || code === 0x0a || code === 0x0d || code === 0x09

export const isDigit = (code: number): boolean => code >= 0x30 && code <= 0x39

export const isHighSurrogate = (code: number): boolean => (code & 0xfc00) === 0xd800

/** Whether an odd number of backslashes comes right before an index. */
export const isEscaped = (text: string, index: number): boolean => {
  let start = index
  while (start > 0 && text.charCodeAt(start - 1) === 0x5c) start--
  return (index - start) % 2 === 1
}
