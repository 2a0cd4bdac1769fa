/** A walk over a whole value, in slices. It measures the value for progress, or checks that it is JSON. */
import type { Pace, Work } from "../work/sliced.ts"

/** Sizes are about a value's length as JSON. A member's key and punctuation take about this many characters. */
const memberSize = 12

/** Only larger containers have their size kept. A smaller one is quicker to measure again than to store. */
const keptSize = 2048

/** For a container, this leaves out its members. */
export const ownSize = (value: unknown): number => memberSize + (typeof value === "string" ? value.length : 0)

const isContainer = (value: unknown): value is object =>
  typeof value === "object" && value !== null && !ArrayBuffer.isView(value)

/** What an object holds, also where that is not in its properties. */
const membersOf = (container: object): ReadonlyArray<unknown> => {
  if (Array.isArray(container)) return container
  if (container instanceof Map) return [...container.keys(), ...container.values()]
  return container instanceof Set ? [...container] : Object.values(container)
}

/** The sizes of a value and of its parts. */
export class Sizes {
  readonly kept = new Map<object, number>()

  /** It is `Infinity` for a large value that the survey did not meet, such as one that a transformation made. */
  of(value: unknown, room = keptSize): number {
    if (!isContainer(value)) return ownSize(value)
    const kept = this.kept.get(value)
    if (kept !== undefined) return kept
    let size = memberSize
    for (const member of membersOf(value)) {
      if (size > room) return Infinity
      size += this.of(member, room - size)
    }
    return size
  }
}

interface Frame {
  readonly container: object
  readonly members: ReadonlyArray<unknown>
  index: number
  size: number
}

/** Gives the sizes, unless `accepts` refuses a part. That is also told whether the part is inside itself. */
export function* survey(
  pace: Pace,
  root: unknown,
  accepts: (value: unknown, isCycle: boolean) => boolean
): Work<Sizes | undefined> {
  const sizes = new Sizes()
  const open = new Set<unknown>()
  const stack: Array<Frame> = [{ container: sizes, members: [root], index: 0, size: 0 }]
  for (let frame = stack.at(-1); frame; frame = stack.at(-1)) {
    if (!pace.slice.step()) yield
    if (frame.index === frame.members.length) {
      stack.pop()
      open.delete(frame.container)
      if (frame.size > keptSize) sizes.kept.set(frame.container, frame.size)
      if (stack.length > 0) stack.at(-1)!.size += frame.size
      continue
    }
    const value = frame.members[frame.index]
    frame.index++
    const isCycle = isContainer(value) && open.has(value)
    if (!accepts(value, isCycle)) return undefined
    if (!isContainer(value) || isCycle) {
      frame.size += ownSize(value)
    } else if (sizes.kept.has(value)) {
      frame.size += sizes.kept.get(value)!
    } else {
      open.add(value)
      stack.push({ container: value, members: membersOf(value), index: 0, size: memberSize })
    }
  }
  return sizes
}
