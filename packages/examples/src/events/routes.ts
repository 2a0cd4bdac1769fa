import * as Effect from "effect/Effect"
import * as HttpRouter from "effect/http/HttpRouter"
import * as HttpServerRequest from "effect/http/HttpServerRequest"
import * as HttpServerResponse from "effect/http/HttpServerResponse"
import * as Layer from "effect/Layer"
import * as Metric from "effect/Metric"
import * as PrometheusMetrics from "effect/observability/PrometheusMetrics"
import * as Queue from "effect/Queue"
import { Event } from "./store.ts"

const accepted = Metric.counter("events_accepted", { description: "Events that were answered with 202" })
const waiting = Metric.gauge("events_waiting", { description: "Events in the queue" })

/** `POST /events` answers 202 once its event is in the queue. `GET /metrics` is for Prometheus. */
export const routes = (queue: Queue.Queue<Event>) => {
  const accept = Effect.gen(function* () {
    yield* Queue.offer(queue, yield* HttpServerRequest.schemaBodyJson(Event))
    yield* Metric.update(accepted, 1)
    return HttpServerResponse.empty({ status: 202 })
  }).pipe(Effect.catch((error) => Effect.succeed(HttpServerResponse.text(error.message, { status: 400 }))))

  const metrics = Effect.gen(function* () {
    yield* Metric.update(waiting, yield* Queue.size(queue))
    return HttpServerResponse.text(yield* PrometheusMetrics.format())
  })

  return Layer.merge(HttpRouter.add("POST", "/events", accept), HttpRouter.add("GET", "/metrics", metrics))
}
