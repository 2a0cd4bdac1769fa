/** Schema builds a failure's message by recursion. A parser that pauses can fail further down than that can go. */
import type { AST } from "effect/SchemaAST"
import { Composite, type Issue, Pointer } from "effect/SchemaIssue"

/** Schema's formatters overflow the call stack at about four times this nesting of issues. */
const maxNesting = 1000

/** Each fault has a path of a thousand keys or more, so a fault at every level would take the square of the depth. */
const maxFaults = 100

interface Visit {
  readonly issue: Issue
  readonly parent: Visit | undefined
  readonly nesting: number
}

const issuesIn = (issue: Issue): ReadonlyArray<Issue> => {
  if (issue._tag === "Pointer" || issue._tag === "Encoding") return [issue.issue]
  return issue._tag === "Composite" || issue._tag === "AnyOf" ? issue.issues : []
}

const pathTo = (visit: Visit): Array<PropertyKey> => {
  const parts: Array<ReadonlyArray<PropertyKey>> = []
  for (let above = visit.parent; above; above = above.parent) {
    if (above.issue._tag === "Pointer") parts.push(above.issue.path)
  }
  return parts.reverse().flat()
}

/** The issue itself, or if it is too deep, a flat list of its first faults with their whole paths. */
export const flattenIfDeep = (ast: AST, root: Issue): Issue => {
  const faults: Array<Visit> = []
  const stack: Array<Visit> = [{ issue: root, parent: undefined, nesting: 0 }]
  let isDeep = false
  for (let visit = stack.pop(); visit && !(isDeep && faults.length === maxFaults); visit = stack.pop()) {
    const inner = issuesIn(visit.issue)
    isDeep ||= visit.nesting > maxNesting
    if (inner.length === 0 && faults.length < maxFaults) faults.push(visit)
    for (const issue of [...inner].reverse()) stack.push({ issue, parent: visit, nesting: visit.nesting + 1 })
  }
  if (!isDeep) return root
  const [first, ...others] = faults.map((fault) => new Pointer(pathTo(fault), fault.issue))
  return new Composite(ast, [first!, ...others])
}
