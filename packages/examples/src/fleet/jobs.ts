import * as NodeRedis from "@effect/platform-node/NodeRedis"
import * as Layer from "effect/Layer"
import * as PersistedQueue from "effect/persistence/PersistedQueue"
import * as Schema from "effect/Schema"

/** The queue that all servers share. A job is a number of hashing rounds, which stands for any CPU-bound work. */
export const jobs: ReturnType<typeof PersistedQueue.make<typeof Schema.Int>> = PersistedQueue.make({
  name: "effect-idle-example",
  schema: Schema.Int
})

/** A job that a server was killed with goes back to the queue when its lock expires. */
export const inRedis = (url: string): Layer.Layer<PersistedQueue.PersistedQueueFactory, Error> =>
  PersistedQueue.layer.pipe(
    Layer.provide(
      PersistedQueue.layerStoreRedis({
        pollInterval: "100 millis",
        lockRefreshInterval: "1 second",
        lockExpiration: "5 seconds"
      })
    ),
    Layer.provide(NodeRedis.layer({ url }))
  )
