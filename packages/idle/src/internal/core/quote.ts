/** What `JSON.stringify` leaves as it is, but a terminal or a log viewer may take for a command or a line break. */
const controls = /[\u007f-\u009f\u2028\u2029]/g

/** Enough to recognise a name or a key by, and little enough that a message with a few of them stays readable. */
const maxQuotedLength = 100

const escape = (char: string): string => `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}`

/** Users' text as it goes into a message: in double quotes, on one line, and cut short if it is long. */
export const quote = (text: string): string => {
  const start = text.length > maxQuotedLength ? `${text.slice(0, maxQuotedLength)}...` : text
  return JSON.stringify(start).replace(controls, escape)
}
