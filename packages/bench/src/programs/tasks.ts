/** The jobs on real JSON that run both in a page and in Node, and their Worker's side. */
import type { ConverterName, Direction, IndexerName } from "../names.ts"
import { convert, type ConvertRequest, makeConversion } from "./documents.ts"
import { answer, type IndexRequest, makeIndexer } from "./indexers.ts"
import type { StartWorker, Task } from "./task.ts"

export type Operation = "pipeline" | Direction

export type Request = IndexRequest | ConvertRequest

export const answerInWorker = (request: Request): unknown =>
  "document" in request ? convert(request) : answer(request)

export const makeTask = (operation: Operation, name: string, text: string, startWorker: StartWorker): Promise<Task> =>
  operation === "pipeline"
    ? makeIndexer(name as IndexerName, text, startWorker)
    : makeConversion(operation, name as ConverterName, text, startWorker)
