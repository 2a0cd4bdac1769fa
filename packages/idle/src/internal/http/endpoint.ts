/** Declares an endpoint's JSON bodies as bytes of the same content type, so that `HttpApi` leaves their JSON to us. */
import type * as HttpApiEndpoint from "effect/http-api/HttpApiEndpoint"
import * as HttpApiSchema from "effect/http-api/HttpApiSchema"
import * as Schema from "effect/Schema"
import * as AST from "effect/SchemaAST"
import { encodingOf, splitLike, splitOf, withFields } from "../effect/httpApi.ts"
import { fromJsonBytes, inSlices, payloadDialect, successDialect } from "./codecs.ts"

type PayloadEntry = HttpApiEndpoint.PayloadMap extends ReadonlyMap<string, infer Entry> ? Entry : never

const isJson = (schema: Schema.Top): boolean => (encodingOf(schema)?._tag ?? "Json") === "Json"

const contentTypeOf = (schema: Schema.Top): string => encodingOf(schema)?.contentType ?? "application/json"

/** `HttpApi` reads an empty body as `null` if that is all that a schema takes. */
const emptyFor = (schemas: ReadonlyArray<Schema.Top>): null | undefined =>
  schemas.some(({ ast }) => AST.isNull(AST.toEncoded(ast))) ? null : undefined

const hasContent = ({ ast }: Schema.Top): boolean => !HttpApiSchema.isNoContent(ast)

/**
 * A server parses a payload once, and decodes it with the union of all its schemas. A client encodes it with the first
 * that fits, and sends that one's content type. So neighbours that are sent alike become one codec.
 */
const slicePayload = (entry: PayloadEntry): PayloadEntry => {
  const { encoding, schemas } = entry
  if (encoding._tag !== "Json" || !schemas.some(hasContent)) return entry
  const decoder = Schema.Union(schemas)
  const dialect = payloadDialect(emptyFor(schemas))
  const runs: Array<[Schema.Top, ...Array<Schema.Top>]> = []
  for (const schema of schemas) {
    const run = runs.at(-1)
    const isAlike = run && hasContent(run[0]) && hasContent(schema) && contentTypeOf(run[0]) === contentTypeOf(schema)
    if (isAlike) run.push(schema)
    else runs.push([schema])
  }
  const codecs = runs.map((run) => {
    if (!hasContent(run[0])) return run[0]
    const asBytes = HttpApiSchema.asUint8Array({ contentType: contentTypeOf(run[0]) })
    return asBytes(fromJsonBytes(decoder, Schema.Union(run), dialect))
  })
  return {
    encoding: { _tag: "Uint8Array", contentType: encoding.contentType },
    schemas: codecs as [Schema.Top, ...Array<Schema.Top>]
  }
}

const sliceBody = (schema: Schema.Top, contentType: string, status: number): Schema.Top =>
  fromJsonBytes(schema, schema, successDialect(emptyFor([schema]))).pipe(
    HttpApiSchema.asUint8Array({ contentType }),
    HttpApiSchema.status(status)
  )

const sliceSuccess = (schema: Schema.Top, status: number): Schema.Top => {
  const split = splitOf(schema)
  const body = HttpApiSchema.isWithHeaders(schema) ? schema.schema : (split?.bodyCodec ?? schema)
  if (!isJson(schema) || !isJson(body) || !hasContent(body)) return schema
  const bytes = sliceBody(body, contentTypeOf(encodingOf(schema) && !split ? schema : body), status)
  if (HttpApiSchema.isWithHeaders(schema)) return HttpApiSchema.WithHeaders(bytes, schema.headers)
  if (!split) return bytes
  // `HttpApi` checks the whole value too, before it splits it and after it has joined it.
  return splitLike(inSlices(Schema.toType(schema)), schema, bytes).pipe(HttpApiSchema.status(status))
}

/** `successes` has the schemas for each status, as `HttpApi.reflect` gives them. It leaves out streams and upgrades. */
export const sliceEndpoint = (
  endpoint: HttpApiEndpoint.Top,
  successes: ReadonlyMap<number, ReadonlyArray<Schema.Top>>
): HttpApiEndpoint.Top => {
  const statuses = new Map([...successes].flatMap(([status, schemas]) => schemas.map((schema) => [schema, status])))
  const success = [...endpoint.success].map((schema) =>
    statuses.has(schema) ? sliceSuccess(schema, statuses.get(schema)!) : schema
  )
  const payload = [...endpoint.payload].map(([contentType, entry]) => [contentType, slicePayload(entry)] as const)
  return withFields(endpoint, { payload: new Map(payload), success: new Set(success) })
}
