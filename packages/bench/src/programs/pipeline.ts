/** An ordinary program: parse MDN's compatibility data, decode each feature with Schema, and index its words. */
import { withIdleScheduler } from "effect-idle"
import * as IdleJson from "effect-idle/IdleJson"
import { paced } from "effect-idle/IdleStream"
import * as Effect from "effect/Effect"
import * as Schema from "effect/Schema"
import * as Stream from "effect/Stream"
import * as HtmlScheduler from "effect/ui/html/HtmlScheduler"
import { oneOrMany } from "./compatSchema.ts"

const Support = Schema.Struct({
  version_added: Schema.Union([Schema.String, Schema.Boolean]),
  version_removed: Schema.optionalKey(Schema.String),
  notes: Schema.optionalKey(oneOrMany(Schema.String))
})

const Feature = Schema.Struct({
  path: Schema.String,
  compat: Schema.Struct({
    description: Schema.optionalKey(Schema.String),
    mdn_url: Schema.optionalKey(Schema.String),
    tags: Schema.optionalKey(Schema.Array(Schema.String)),
    support: Schema.Record(Schema.String, oneOrMany(Support))
  })
})

type Feature = typeof Feature.Type

const decode = Schema.decodeUnknownSync(Feature)

/** Plain data, so that a Worker can send it as it is. */
export interface Index {
  readonly features: Array<Feature>
  /** For each word, the positions of the features that have it. */
  readonly words: Map<string, Array<number>>
}

const emptyIndex = (): Index => ({ features: [], words: new Map() })

const add = (index: Index, feature: Feature): Index => {
  const position = index.features.push(feature) - 1
  const { description, support, tags = [] } = feature.compat
  const notes = Object.values(support)
    .flat()
    .flatMap(({ notes = [] }) => notes)
  const text = [feature.path, description, ...tags, ...notes].join(" ")
  for (const word of new Set(text.toLowerCase().match(/\w+/g))) {
    const positions = index.words.get(word)
    if (positions) positions.push(position)
    else index.words.set(word, [position])
  }
  return index
}

/** The data is a tree, and a feature is a node with a `__compat`. */
function* featuresIn(node: unknown, path = ""): Generator<unknown> {
  if (typeof node !== "object" || node === null) return
  for (const [key, child] of Object.entries(node)) {
    if (key === "__compat") yield { path, compat: child }
    else yield* featuresIn(child, `${path}.${key}`)
  }
}

export const indexBlocking = (text: string): Index => {
  const index = emptyIndex()
  for (const feature of featuresIn(JSON.parse(text))) add(index, decode(feature))
  return index
}

/** A stream walks the tree for a whole chunk in one step, and this many features take well under a slice. */
const chunkSize = 128

/** A chunk of this size is decoded in a small part of `HtmlScheduler`'s budget, so that it can yield on time. */
const htmlChunkSize = 8

const indexStream = (tree: unknown, cut: (stream: Stream.Stream<unknown>) => Stream.Stream<unknown>) =>
  Stream.fromIterable(featuresIn(tree), { chunkSize }).pipe(
    cut,
    Stream.map((feature) => decode(feature)),
    Stream.runFold(emptyIndex, add)
  )

export const indexInIdleTime = (text: string): Promise<Index> =>
  IdleJson.parse(text).pipe(
    Effect.flatMap((tree) => indexStream(tree, paced)),
    withIdleScheduler,
    Effect.runPromise
  )

export const indexUnderHtmlScheduler = (text: string): Promise<Index> =>
  Effect.yieldNowWith(1).pipe(
    Effect.flatMap(() => indexStream(JSON.parse(text), Stream.rechunk(htmlChunkSize))),
    Effect.provide(HtmlScheduler.layer()),
    Effect.runPromise
  )
