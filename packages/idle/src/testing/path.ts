/** Paths such as `slices[{0}].duration`. They are parsed into keys, and never evaluated. */

export type Step = string | number

const name = String.raw`[A-Za-z_$][\w$]*`
const placeholder = String.raw`\{(?:\d+|${name})\}`
const wellFormed = new RegExp(String.raw`^(?:(?:^|(?<!^)\.)(?:${name}|${placeholder})|\[(?:\d+|${placeholder})\])+$`)

/** The steps of a path, or `undefined` if it is malformed. */
export const parse = (path: unknown): ReadonlyArray<Step> | undefined => {
  if (typeof path === "string") return wellFormed.test(path) ? path.match(/[^.[\]]+/g)! : undefined
  return Array.isArray(path) && path.every((step) => typeof step === "string" || typeof step === "number")
    ? path
    : undefined
}

/** Follows steps from a value. Where one cannot be taken, it calls `fail` with the reason. */
export const follow = (
  root: unknown,
  steps: ReadonlyArray<Step>,
  args: ReadonlyArray<unknown>,
  namedValues: Readonly<Record<string, unknown>>,
  fail: (reason: string) => never
): { readonly value: unknown; readonly path: string } => {
  let value = root
  let path = ""
  for (const step of steps) {
    const [, index, named] = /^\{(?:(\d+)|(.+))\}$/.exec(String(step)) ?? []
    const key = index
      ? args[Number(index)]
      : named
        ? Object.hasOwn(namedValues, named)
          ? namedValues[named]
          : undefined
        : step
    if (typeof key !== "string" && typeof key !== "number") return fail(`${step} has no string or number to stand for`)
    path += /^\d+$/.test(String(key)) ? `[${key}]` : path ? `.${key}` : key
    // A missing property is an error, or a negated check would pass on the wrong kind of subject.
    if (value === null || value === undefined || !(key in Object(value))) return fail(`${path} does not exist`)
    value = (value as Record<Step, unknown>)[key]
  }
  return { value, path }
}
