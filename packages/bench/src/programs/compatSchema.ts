/** One nested Schema for a tree of MDN's compatibility data. It follows the package's own types, and drops no field. */
import * as Schema from "effect/Schema"

export const oneOrMany = <S extends Schema.Top>(one: S) => Schema.Union([one, Schema.Array(one)])

const optionalString = Schema.optionalKey(Schema.String)

const optionalStrings = Schema.optionalKey(oneOrMany(Schema.String))

const Flag = Schema.Struct({
  name: Schema.String,
  type: Schema.Literals(["preference", "runtime_flag"]),
  value_to_set: optionalString
})

const Support = Schema.Struct({
  alternative_name: optionalString,
  flags: Schema.optionalKey(Schema.Array(Flag)),
  impl_url: optionalStrings,
  notes: optionalStrings,
  partial_implementation: Schema.optionalKey(Schema.Literal(true)),
  prefix: optionalString,
  version_added: Schema.Union([Schema.String, Schema.Literal(false)]),
  version_last: optionalString,
  version_removed: optionalString
})

const Compat = Schema.Struct({
  description: optionalString,
  mdn_url: optionalString,
  source_file: Schema.String,
  spec_url: optionalStrings,
  status: Schema.optionalKey(
    Schema.Struct({ deprecated: Schema.Boolean, experimental: Schema.Boolean, standard_track: Schema.Boolean })
  ),
  support: Schema.Record(Schema.String, oneOrMany(Support)),
  tags: Schema.optionalKey(Schema.Array(Schema.String))
})

/** A node has its own data under `__compat`, and its children under every other key. */
interface Tree {
  readonly [key: string]: Tree | typeof Compat.Type
}

const ChildKey = Schema.String.check(Schema.makeFilter((key) => key !== "__compat"))

const Tree: Schema.Codec<Tree> = Schema.StructWithRest(Schema.Struct({ __compat: Schema.optionalKey(Compat) }), [
  Schema.Record(
    ChildKey,
    Schema.suspend(() => Tree)
  )
])

export const Trees = Schema.Array(Tree)

export type Trees = typeof Trees.Type
