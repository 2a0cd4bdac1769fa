/**
 * Effect's `Rpc`, with no long block for the Schema work on a large message. Somebody waits for a message, so that work
 * keeps its caller's priority: it is idle work inside idle work, and otherwise time-sliced.
 */
import * as Effect from "effect/Effect"
import * as Layer from "effect/Layer"
import { type CodecFor, RpcSerialization } from "effect/rpc/RpcSerialization"
import { invalid } from "./internal/core/options.ts"
import { slicedSchema } from "./internal/http/codecs.ts"

const slice = (serialization: RpcSerialization["Service"]): RpcSerialization["Service"] => {
  const codecFor: CodecFor = (schema) => slicedSchema(serialization.codecFor(schema))
  return { ...serialization, makeUnsafe: (options) => serialization.makeUnsafe(options), codecFor }
}

/**
 * The same serialization, whose payloads, results and stream chunks are decoded and encoded in slices. The messages stay
 * as they are, so either end may use it alone. Effect still parses and writes each message's JSON in one step: send a
 * very large result as a stream.
 *
 * ```ts
 * const Serialization = IdleRpc.sliced(RpcSerialization.layerNdjson)
 * ```
 */
export const sliced = <E, R>(layer: Layer.Layer<RpcSerialization, E, R>): Layer.Layer<RpcSerialization, E, R> => {
  if (!Layer.isLayer(layer as unknown)) throw invalid("layer", "a Layer of RpcSerialization", layer)
  return Layer.provide(Layer.effect(RpcSerialization, Effect.map(Effect.service(RpcSerialization), slice)), layer)
}
