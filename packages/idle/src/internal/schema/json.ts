/** `Schema.Json` checks a whole value in one step. This checks a large one in slices. */
import * as Effect from "effect/Effect"
import type * as AST from "effect/SchemaAST"
import { InvalidType } from "effect/SchemaIssue"
import { copy } from "../effect/schema.ts"
import { inSlices } from "../work/sliced.ts"
import { placeOf } from "./pacer.ts"
import { isSmallJson, maxMembers } from "./room.ts"
import { survey } from "./survey.ts"

const isJsonPart = (value: unknown, isCycle: boolean): boolean => {
  if (typeof value !== "object")
    return typeof value === "string" || typeof value === "boolean" || Number.isFinite(value)
  if (isCycle) return false
  if (value === null || Array.isArray(value)) return true
  // A plain object from another realm has another `Object.prototype`.
  const prototype: unknown = Object.getPrototypeOf(value)
  return prototype === null || Object.getPrototypeOf(prototype) === null
}

export const jsonInSlices = (ast: AST.Declaration): AST.AST => {
  const run: AST.Declaration["run"] = (typeParameters) => {
    const checkWhole = ast.run(typeParameters)
    return (input, self, options) => {
      const place = placeOf(options)
      if (!place || isSmallJson(input, maxMembers)) return checkWhole(input, self, options)
      const accepts = (value: unknown, isCycle: boolean): boolean => {
        place.stretch?.pass(value)
        return isJsonPart(value, isCycle)
      }
      return Effect.flatMap(
        inSlices((pace) => survey(pace, input, accepts)),
        (isJson) => (isJson ? Effect.succeed(input) : Effect.fail(new InvalidType(self, input, options)))
      )
    }
  }
  return copy(ast, { run })
}
