// A server that accepts events, and writes them to SQLite in its idle time: main.ts [database file] [port]
import * as NodeHttpServer from "@effect/platform-node/NodeHttpServer"
import * as NodeRuntime from "@effect/platform-node/NodeRuntime"
import * as SqliteClient from "@effect/sql-sqlite-node/SqliteClient"
import { dequeueBatchesWhileIdle } from "effect-idle"
import * as Observability from "effect-idle/Observability"
import * as Effect from "effect/Effect"
import * as Fiber from "effect/Fiber"
import * as HttpRouter from "effect/http/HttpRouter"
import * as Layer from "effect/Layer"
import * as Queue from "effect/Queue"
import { createServer } from "node:http"
import { routes } from "./routes.ts"
import { createTable, type Event, writeBatch } from "./store.ts"

const [filename = "events.db", port = "3000"] = process.argv.slice(2)

const main = Effect.gen(function* () {
  yield* createTable
  const queue = yield* Queue.bounded<Event>(10_000)
  // A scope closes last first. So the server stops accepting events, then this drains, and then the database closes.
  const writer = yield* Effect.forkScoped(
    dequeueBatchesWhileIdle(queue, writeBatch, {
      size: 200,
      within: "1 second",
      urgentAbove: 5000,
      drain: "10 seconds"
    }),
    { startImmediately: true }
  )
  const server = NodeHttpServer.layer(createServer, {
    host: "127.0.0.1",
    port: Number(port),
    gracefulShutdownTimeout: "2 seconds"
  })
  yield* Layer.build(Layer.provide(HttpRouter.serve(routes(queue), { disableLogger: true }), server))
  // If the writer fails, the server must not go on accepting events.
  yield* Fiber.join(writer)
})

// SQLite blocks the thread while it waits for a lock, so the writer does the waiting instead.
const database = SqliteClient.layer({ filename, busyTimeout: 0 })

main.pipe(Effect.scoped, Effect.provide([database, Observability.layer()]), NodeRuntime.runMain)
