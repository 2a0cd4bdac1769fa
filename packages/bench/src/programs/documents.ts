/** A whole document, from text to typed values or back, under each contender, for a page and for Node. */
import * as IdleSchema from "effect-idle/IdleSchema"
import * as Effect from "effect/Effect"
import * as Schema from "effect/Schema"
import type { ConverterName, Direction } from "../names.ts"
import { Trees } from "./compatSchema.ts"
import type { StartWorker, Task } from "./task.ts"

/** Text is decoded, and values are encoded. */
type Document = string | Trees

export interface ConvertRequest {
  readonly document: Document
}

const TreesFromText = Schema.fromJsonString(Schema.toCodecJson(Trees))
const [decode, encode] = [Schema.decodeSync(TreesFromText), Schema.encodeSync(TreesFromText)]
const [decodeIdly, encodeIdly] = [IdleSchema.decodeJson(Trees), IdleSchema.encodeJson(Trees)]

/** The blocking form, which is also the Worker's side. */
export const convert = ({ document }: ConvertRequest): Document =>
  typeof document === "string" ? decode(document) : encode(document)

const convertInIdleTime = ({ document }: ConvertRequest): Promise<Document> =>
  typeof document === "string" ? Effect.runPromise(decodeIdly(document)) : Effect.runPromise(encodeIdly(document))

const asText = (document: Document): string => (typeof document === "string" ? document : JSON.stringify(document))

/** A Worker has started and loaded its code before the clock starts. Copying in both directions is timed. */
export const makeConversion = async (
  direction: Direction,
  name: ConverterName,
  text: string,
  startWorker: StartWorker
): Promise<Task> => {
  const converter = {
    "blocking form": () => convert,
    Worker: startWorker<ConvertRequest, Document>,
    "effect-idle": () => convertInIdleTime
  }[name]()
  await converter({ document: direction === "decode" ? "[]" : [] })
  // The values are plain data. Decoding them here would warm up Schema for every contender but the Worker.
  const request: ConvertRequest = { document: direction === "decode" ? text : (JSON.parse(text) as Trees) }
  let result: Document = []
  return {
    run: async () => {
      result = await converter(request)
      // An engine joins the parts of a string when it is first read. That is part of the job.
      if (typeof result === "string") result.charCodeAt(0)
    },
    check: () => {
      const actual = asText(result)
      if (actual.length !== text.length) throw new Error(`The schema lost a part of the document under ${name}`)
      if (converter === convert) return
      if (actual !== asText(convert(request))) throw new Error(`${name} gave another result than the blocking form`)
    }
  }
}
