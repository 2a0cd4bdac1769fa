// An HttpApi on Effect's Node server: httpApi.ts <port> <contender>
// `/` gives a small report. `/large` gives a large one, or takes one.
import * as IdleHttpApi from "effect-idle/IdleHttpApi"
import * as Effect from "effect/Effect"
import { HttpApi, HttpApiBuilder, HttpApiEndpoint, HttpApiGroup } from "effect/http-api"
import * as HttpRouter from "effect/http/HttpRouter"
import * as Layer from "effect/Layer"
import * as Schema from "effect/Schema"
import { createServer } from "node:http"
import { createRequire } from "node:module"
import { largeRows, reportOf } from "../reports.ts"

// Effect's Node server brings `ws`, which needs `require`, and a bundle of modules has none.
Object.assign(globalThis, { require: createRequire(import.meta.url) })
const NodeHttpServer = await import("@effect/platform-node/NodeHttpServer")

const [port, name] = process.argv.slice(2)

const Row = Schema.Struct({
  id: Schema.Int,
  name: Schema.String,
  at: Schema.Date,
  tags: Schema.Array(Schema.String),
  score: Schema.Finite
})
const Report = Schema.Struct({ rows: Schema.Array(Row) })

const Plain = HttpApi.make("shop").add(
  HttpApiGroup.make("reports").add(
    HttpApiEndpoint.get("small", "/", { success: Report }),
    HttpApiEndpoint.get("export", "/large", { success: Report }),
    HttpApiEndpoint.post("import", "/large", { payload: Report, success: Schema.Int })
  )
)
const Api = name === "effect-idle" ? IdleHttpApi.sliced(Plain) : Plain

const [small, large] = [reportOf(3), reportOf(largeRows)]

const handlers = HttpApiBuilder.group(Api, "reports", (group) =>
  group
    .handle("small", () => Effect.succeed(small))
    .handle("export", () => Effect.succeed(large))
    .handle("import", ({ payload }) => Effect.succeed(payload.rows.length))
)

HttpRouter.serve(Layer.provide(HttpApiBuilder.layer(Api), handlers), {
  disableLogger: true,
  disableListenLog: true
}).pipe(
  Layer.provide(NodeHttpServer.layer(createServer, { port: Number(port), host: "127.0.0.1" })),
  Layer.launch,
  Effect.runFork
)
