import * as Schema from "effect/Schema"
import type { ParseOptions } from "effect/SchemaAST"
import { invalid, optionalBoolean, optionalNumber, requireFunction, requireOptions } from "../core/options.ts"
import type { OnShare } from "../work/progress.ts"

export interface SchemaOptions extends ParseOptions {
  readonly onProgress?: OnShare | undefined
}

export const requireSchema = (schema: unknown): void => {
  if (!Schema.isSchema(schema)) throw invalid("schema", "a Schema", schema)
}

const optionalChoice = (name: string, value: unknown, first: string, second: string): void => {
  if (value !== undefined && value !== first && value !== second)
    throw invalid(name, `"${first}" or "${second}"`, value)
}

export const checkSchemaOptions = (options: SchemaOptions | undefined): void => {
  if (options === undefined) return
  requireOptions(options)
  optionalChoice("errors", options.errors, "first", "all")
  optionalChoice("onExcessProperty", options.onExcessProperty, "ignore", "error")
  optionalBoolean("disableChecks", options.disableChecks)
  optionalBoolean("reportInput", options.reportInput)
  if (options.concurrency !== "unbounded") optionalNumber("concurrency", options.concurrency, 'a number or "unbounded"')
  if (options.onProgress !== undefined) requireFunction("onProgress", options.onProgress)
}
