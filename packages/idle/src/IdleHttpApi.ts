/**
 * Effect's `HttpApi`, with no long block for a large JSON body. Somebody waits for a body, so its work keeps its caller's
 * priority: it is idle work inside idle work, and otherwise time-sliced. A small body is handled at once.
 */
import * as Context from "effect/Context"
import * as HttpApi from "effect/http-api/HttpApi"
import type * as HttpApiEndpoint from "effect/http-api/HttpApiEndpoint"
import type * as HttpApiGroup from "effect/http-api/HttpApiGroup"
import * as OpenApi from "effect/http-api/OpenApi"
import * as Record from "effect/Record"
import { invalid } from "./internal/core/options.ts"
import { isHttpApiKnown, withFields } from "./internal/effect/httpApi.ts"
import { sliceEndpoint } from "./internal/http/endpoint.ts"

/** The methods that make one API of another. */
const builders = ["add", "addHttpApi", "prefix", "middleware", "annotate", "annotateMerge"] as const

const sliceGroups = (api: HttpApi.Top): Record<string, HttpApiGroup.Top> => {
  const endpoints = new Map<HttpApiEndpoint.Top, HttpApiEndpoint.Top>()
  HttpApi.reflect(api, {
    onGroup: () => {},
    onEndpoint: ({ endpoint, successes }) => endpoints.set(endpoint, sliceEndpoint(endpoint, successes))
  })
  return Record.map(api.groups, (group) =>
    withFields(group, {
      endpoints: Record.map(group.endpoints, (endpoint) => endpoints.get(endpoint)!),
      // Another API's `addHttpApi` calls this. It gets the original, or its OpenAPI document would describe bytes.
      annotateMerge: (annotations: Context.Context<never>) => group.annotateMerge(annotations)
    })
  )
}

/** The API's annotations, with which its OpenAPI document is the original's. */
const describing = (api: HttpApi.Top): Context.Context<never> => {
  const own = Context.getOrUndefined(api.annotations, OpenApi.Transform)
  // `addHttpApi` hands an API's annotations to its groups, and a group's transform gets only its tag.
  return Context.add(api.annotations, OpenApi.Transform, (part) =>
    "openapi" in part ? OpenApi.fromApi(api) : (own?.(part) ?? part)
  )
}

const slicedApis = /* @__PURE__ */ new WeakSet<object>()

const slice = (api: HttpApi.Top): HttpApi.Top => {
  const methods = builders.map((name) => [
    name,
    (...args: ReadonlyArray<unknown>) => slice(Reflect.apply(api[name], api, args) as HttpApi.Top)
  ])
  const result = withFields(api, {
    groups: sliceGroups(api),
    annotations: describing(api),
    ...Object.fromEntries(methods)
  })
  slicedApis.add(result)
  return result
}

/**
 * The same API, whose JSON payloads and success bodies are read, decoded, encoded and written in slices. Give it to
 * `HttpApiBuilder`, to `HttpApiClient` or to both. The requests, the answers and the OpenAPI document stay as they are.
 *
 * ```ts
 * const Api = IdleHttpApi.sliced(HttpApi.make("shop").add(Reports))
 * ```
 */
export const sliced = <Id extends string, Groups extends HttpApiGroup.Constraint>(
  api: HttpApi.HttpApi<Id, Groups>
): HttpApi.HttpApi<Id, Groups> => {
  if (!HttpApi.isHttpApi(api as unknown)) throw invalid("api", "an HttpApi", api)
  if (slicedApis.has(api) || !isHttpApiKnown()) return api
  return slice(api as unknown as HttpApi.Top) as unknown as HttpApi.HttpApi<Id, Groups>
}
