/** What the library knows of `HttpApi`'s private parts: two annotations, and that an endpoint is its own fields. */
import * as HttpApiEndpoint from "effect/http-api/HttpApiEndpoint"
import * as HttpApiSchema from "effect/http-api/HttpApiSchema"
import * as Schema from "effect/Schema"
import * as AST from "effect/SchemaAST"

const encodingKey = "~httpApiEncoding"

const withHeadersKey = "~httpApiWithHeaders"

interface Encoding {
  readonly _tag: string
  readonly contentType: string
}

/** How a body is written, if its schema says so. */
export const encodingOf = (schema: Schema.Top): Encoding | undefined => AST.resolveAt<Encoding>(encodingKey)(schema.ast)

/** The body of a schema that `encodeToWithHeaders` has split into a body and headers. */
interface Split {
  readonly body: Schema.Top
  /** The body's codec for its encoding. */
  readonly bodyCodec: Schema.Top
}

export const splitOf = (schema: Schema.Top): Split | undefined => AST.resolveAt<Split>(withHeadersKey)(schema.ast)

/** Marks `self` as split in the way that `original` is, but with another body. */
export const splitLike = (self: Schema.Top, original: Schema.Top, body: Schema.Top): Schema.Top =>
  self.annotate({ [withHeadersKey]: { ...splitOf(original), body, bodyCodec: body }, [encodingKey]: encodingOf(body) })

/** An API, a group or an endpoint with some fields changed. Each is a function, so that a class can extend it. */
export const withFields = <A extends object>(original: A, changes: object): A => {
  const fields: Record<string, unknown> = {}
  // A class that extends one inherits its fields.
  for (const key in original) fields[key] = original[key]
  return Object.assign(Object.setPrototypeOf(function () {}, original) as A, fields, changes)
}

// The check.

const hasAnnotations = (): boolean => {
  const body = Schema.String.pipe(HttpApiSchema.asJson({ contentType: "a/b" }))
  const split = Schema.String.pipe(
    HttpApiSchema.encodeToWithHeaders(
      { body, headers: {} },
      { decode: (pair) => pair.body, encode: (text) => ({ body: text, headers: {} }) }
    )
  )
  const encoding = encodingOf(body)
  const parts = splitOf(split)
  return encoding?._tag === "Json" && encoding.contentType === "a/b" && parts?.body === body && parts.bodyCodec === body
}

/** The methods of a changed endpoint must see the change. */
const isOwnFields = (): boolean => {
  try {
    const success = new Set([Schema.String])
    return withFields(HttpApiEndpoint.get("probe", "/"), { success }).prefix("/a").success === success
  } catch {
    return false
  }
}

const warning = "effect-idle: Effect's HttpApi has changed, so its bodies are not sliced. Update effect-idle."

let isKnown: boolean | undefined

/** Whether this Effect's `HttpApi` is as this file expects. If not, it warns once. */
export const isHttpApiKnown = (): boolean => {
  if (isKnown === undefined) {
    isKnown = hasAnnotations() && isOwnFields()
    // oxlint-disable-next-line no-restricted-globals
    if (!isKnown) console.warn(warning)
  }
  return isKnown
}
