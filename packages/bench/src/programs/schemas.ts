// Decodes parsed values with warm code, under Schema and IdleSchema in turn: schemas.ts <compiles: 0 | 1> [<file of trees>]
// With no file, the values are flat rows.
import * as IdleSchema from "effect-idle/IdleSchema"
import * as Effect from "effect/Effect"
import * as Schema from "effect/Schema"
import { readFileSync } from "node:fs"
import { isDeepStrictEqual } from "node:util"
import { median, timed } from "../stats.ts"
import type { Figures } from "../suite.ts"
import { Trees } from "./compatSchema.ts"
import { watchThread } from "./thread.ts"

const [compiles, file] = process.argv.slice(2)
if (compiles === "1") await import("effect/schema/SchemaJITCompiler/enable")

const Rows = Schema.Array(Schema.Struct({ id: Schema.Int, name: Schema.String, isActive: Schema.Boolean }))
const schema: Schema.Codec<unknown> = file ? Trees : Rows
const input: unknown = file
  ? JSON.parse(readFileSync(file, "utf8"))
  : Array.from({ length: 300_000 }, (_, id) => ({ id, name: `row ${id}`, isActive: id % 2 === 0 }))

const [decode, decodeIdly] = [Schema.decodeUnknownSync(schema), IdleSchema.decodeUnknownEffect(schema)]
const inIdleTime = (): Promise<unknown> => Effect.runPromise(decodeIdly(input))

// This is also the warm-up.
if (!isDeepStrictEqual(await inIdleTime(), decode(input))) throw new Error("IdleSchema gave another result than Schema")

const runs: Array<Figures> = []
while (runs.length < 5) runs.push({ plain: await timed(() => decode(input)), ...(await watchThread(inIdleTime)) })

const middle = (figure: string): number => median(runs.map((run) => run[figure]!))
console.log(JSON.stringify({ plain: middle("plain"), job: middle("job"), block: middle("block") }))
