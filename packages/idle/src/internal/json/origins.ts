/** What the text held for each value, which is where a reviver's third argument comes from. */
import { closeArray, closeObject, colon, comma, isSpace, openArray, openObject, quote } from "./chars.ts"
import { closingQuote } from "./scan.ts"

/** A value as it was parsed. A reviver that finds another value in its place gets no source text. */
export class Origin {
  /** An array's element has none. */
  readonly key: string | undefined
  /** An array or an object has none. */
  readonly source: string | undefined
  value: unknown
  /** Its members are a list in the text's order, duplicate keys included. A long array would be copied as it grows. */
  first: Origin | undefined = undefined
  next: Origin | undefined = undefined

  constructor(key: string | undefined, value: unknown, source: string | undefined) {
    this.key = key
    this.value = value
    this.source = source
  }
}

/** An array or object whose end is still to come. */
interface Open {
  readonly origin: Origin
  readonly isArray: boolean
  last: Origin | undefined
  /** Inside a run: what the engine made of its members, and how many of them have been recorded. */
  members: unknown
  count: number
}

const endOfWord = (run: string, index: number): number => {
  for (; index < run.length; index++) {
    const code = run.charCodeAt(index)
    if (code === comma || code === closeObject || code === closeArray || isSpace(code)) break
  }
  return index
}

const keyBetween = (run: string, start: number, end: number): string => {
  const content = run.slice(start + 1, end - 1)
  return content.includes("\\") ? (JSON.parse(`"${content}"`) as string) : content
}

/** Records origins while the parser reads. */
export class Origins {
  /** Stands for the object `{ "": document }`, with which a reviver's walk begins. */
  readonly root: Origin = new Origin(undefined, undefined, undefined)
  readonly #outer: Array<Open> = []
  #top: Open = { origin: this.root, isArray: true, last: undefined, members: undefined, count: 0 }
  /** The key of the next value, if that is in an object. */
  #key: string | undefined

  addKey(key: string): void {
    this.#key = key
  }

  add(value: unknown, source: string | undefined): Origin {
    const top = this.#top
    const origin = new Origin(this.#key, value, source)
    if (top.last) top.last.next = origin
    else top.origin.first = origin
    top.last = origin
    this.#key = undefined
    return origin
  }

  open(isArray: boolean, members?: unknown): void {
    const origin = this.add(undefined, undefined)
    this.#outer.push(this.#top)
    this.#top = { origin, isArray, last: undefined, members, count: 0 }
  }

  close(value: unknown): void {
    this.#top.origin.value = value
    this.#top = this.#outer.pop()!
  }

  /** Records a run of whole members, which the engine has accepted and made into `members`. */
  addRun(run: string, members: unknown): void {
    this.#top.members = members
    this.#top.count = 0
    for (let index = 0; index < run.length;) {
      const start = index++
      const code = run.charCodeAt(start)
      if (code === comma || code === colon || isSpace(code)) continue
      if (code === closeArray || code === closeObject) {
        this.close(this.#top.members)
      } else if (code === openArray || code === openObject) {
        this.open(code === openArray, this.#nextValue())
      } else {
        index = code === quote ? closingQuote(run, start) + 1 : endOfWord(run, index)
        if (this.#top.isArray || this.#key !== undefined) this.add(this.#nextValue(), run.slice(start, index))
        else this.addKey(keyBetween(run, start, index))
      }
    }
  }

  /** Under a key that comes again, this finds the later member's value, or none. Such an origin is never used. */
  #nextValue(): unknown {
    const top = this.#top
    const members = top.members as Record<string | number, unknown> | null | undefined
    return top.isArray ? members?.[top.count++] : members?.[this.#key!]
  }
}

/** Whether an object's members come in the order of its keys. Numeric keys, duplicates or a reviver may change that. */
const isInOrder = (first: Origin | undefined, keys: ReadonlyArray<string>): boolean => {
  let member = first
  for (const key of keys) {
    if (member?.key !== key) return false
    member = member.next
  }
  return member === undefined
}

/** An object's members by key, unless their list is in the order of `keys`. Of two with one key, the later wins. */
export const byKeyIfNeeded = (
  first: Origin | undefined,
  keys: ReadonlyArray<string>
): Map<string | undefined, Origin> | undefined => {
  if (isInOrder(first, keys)) return undefined
  const members = new Map<string | undefined, Origin>()
  for (let member = first; member; member = member.next) members.set(member.key, member)
  return members
}

let engineGivesSource: boolean | undefined

/** A recorder if there is a reviver, and if this engine's `JSON.parse` would give it a third argument. */
export const originsFor = (reviver: unknown): Origins | undefined => {
  if (!reviver) return undefined
  engineGivesSource ??= JSON.parse("0", (...args: Array<unknown>) => args.length > 2) === true
  return engineGivesSource ? new Origins() : undefined
}
