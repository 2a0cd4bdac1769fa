/** How much work may be done in one piece, and whether a JSON value fits in that. */

export interface Room {
  /** Properties and elements that only Effect's own quick code touches. */
  members: number
  /** Elements that run code of unknown cost, such as a user's check. Each counts as one step of a slice. */
  steps: number
}

/** Schema takes under 0.1 ms for this many members, which fits in the shortest slice. */
export const maxMembers = 1024

/** A body of at most this many members is small. Schema and the engine together take about 0.2 ms for it. */
export const smallMembers = 2048

/** What going one level down costs, so that nothing that fits is deeper than the call stack. */
export const levelMembers = 16

/** Copying this many characters of a string takes about as long as one member. */
const charactersPerMember = 32

/** Listing an object's keys cannot be split, and takes milliseconds from here on. So it is not done twice for nothing. */
export const wideKeys = 8192

const wideObjects = /* @__PURE__ */ new WeakSet<object>()

/** The members that are left after a value. It is negative if the value is too large, or is not plain data. */
export const roomAfterJson = (value: unknown, members: number): number => {
  if (typeof value === "string") return members - Math.floor(value.length / charactersPerMember)
  if (typeof value !== "object") return typeof value === "function" ? -1 : members
  if (value === null) return members
  let left = members - levelMembers / 4
  if (Array.isArray(value)) {
    left -= value.length
    for (let index = 0; left >= 0 && index < value.length; index++) left = roomAfterJson(value[index], left)
    return left
  }
  const prototype: unknown = Object.getPrototypeOf(value)
  if ((prototype !== Object.prototype && prototype !== null) || wideObjects.has(value)) return -1
  let keys = 0
  // Engines read a property fastest by the key of a `for...in`.
  for (const key in value) {
    keys++
    if (keys > wideKeys) {
      wideObjects.add(value)
      return -1
    }
    if (left >= 0) left = roomAfterJson((value as Record<string, unknown>)[key], left - 1)
  }
  return left
}

/** Whether a value is plain data of at most this many members. */
export const isSmallJson = (value: unknown, members: number): boolean => {
  try {
    return roomAfterJson(value, members) >= 0
  } catch {
    // Whoever reads the value next meets the same getter.
    return false
  }
}
