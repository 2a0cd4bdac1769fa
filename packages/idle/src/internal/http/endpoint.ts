/** Declares an endpoint's JSON bodies as bytes of the same content type, so that `HttpApi` leaves their JSON to us. */
import type * as HttpApiEndpoint from "effect/http-api/HttpApiEndpoint"
import * as HttpApiSchema from "effect/http-api/HttpApiSchema"
import * as Schema from "effect/Schema"
import * as AST from "effect/SchemaAST"
import { encodingOf, splitLike, splitOf, withFields } from "../effect/httpApi.ts"
import { fromJsonBytes, payloadDialect, slicedSchema, successDialect } from "./codecs.ts"

type PayloadEntry = HttpApiEndpoint.PayloadMap extends ReadonlyMap<string, infer Entry> ? Entry : never

const isJson = (schema: Schema.Top): boolean => (encodingOf(schema)?._tag ?? "Json") === "Json"

const contentTypeOf = (schema: Schema.Top): string => encodingOf(schema)?.contentType ?? "application/json"

/** `HttpApi` reads an empty body as `null` if that is all that a schema takes. */
const emptyFor = (schemas: ReadonlyArray<Schema.Top>): null | undefined =>
  schemas.some(({ ast }) => AST.isNull(AST.toEncoded(ast))) ? null : undefined

const hasContent = ({ ast }: Schema.Top): boolean => !HttpApiSchema.isNoContent(ast)

type Run = [Schema.Top, ...Array<Schema.Top>]

/** Groups the neighbours that a client sends with the same content type. */
const runsOf = (schemas: ReadonlyArray<Schema.Top>): Array<Run> => {
  const runs: Array<Run> = []
  for (const schema of schemas) {
    const run = runs.at(-1)
    const isAlike = run && hasContent(run[0]) && hasContent(schema) && contentTypeOf(run[0]) === contentTypeOf(schema)
    if (isAlike) run.push(schema)
    else runs.push([schema])
  }
  return runs
}

/**
 * A client encodes a payload with the first schema of any entry that fits, and sends that one's content type. A server
 * finds one entry by the media type, and must parse the body only once. So that entry has one codec, which decodes with
 * all the schemas. Any other run gets a key with a parameter, which no media type has.
 */
const slicePayload = (mediaType: string, entry: PayloadEntry): Array<readonly [string, PayloadEntry]> => {
  const { encoding, schemas } = entry
  if (encoding._tag !== "Json" || !schemas.some(hasContent)) return [[mediaType, entry]]
  const decoder = Schema.Union(schemas)
  const dialect = payloadDialect(emptyFor(schemas))
  const runs = runsOf(schemas)
  const served = runs.findIndex(([first]) => hasContent(first))
  return runs.map((run, index) => {
    const asBytes = HttpApiSchema.asUint8Array({ contentType: contentTypeOf(run[0]) })
    const codec = hasContent(run[0]) ? asBytes(fromJsonBytes(decoder, Schema.Union(run), dialect)) : run[0]
    return [
      index === served ? mediaType : `${mediaType};${index}`,
      { encoding: { _tag: "Uint8Array", contentType: encoding.contentType }, schemas: [codec] }
    ]
  })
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
  return splitLike(slicedSchema(Schema.toType(schema)), schema, bytes).pipe(HttpApiSchema.status(status))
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
  const payload = [...endpoint.payload].flatMap(([mediaType, entry]) => slicePayload(mediaType, entry))
  return withFields(endpoint, { payload: new Map(payload), success: new Set(success) })
}
