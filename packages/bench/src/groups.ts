/** The rows of the suites on groups, which their programs know too. */

export const switchers = ["postTask with setPriority", "effect-idle with no group", "effect-idle"] as const

export type SwitcherName = (typeof switchers)[number]

export const minShares = [0.1, 0.3, 0.5]

export const withMinShare = (minShare: number): string => `effect-idle, minShare ${minShare}`

export const stepKinds = ["empty steps", "steps of 0.05 ms"] as const

export type StepKind = (typeof stepKinds)[number]
