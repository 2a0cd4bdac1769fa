/** One job on one text, ready to be timed. */
export interface Task {
  /** The part that is timed. */
  readonly run: () => unknown
  /** Throws unless the result is the blocking one. */
  readonly check: () => unknown
}

/** Sends a request to a Worker, and gives its answer. */
export type AskWorker<Request, Answer> = (request: Request) => Promise<Answer>

export type StartWorker = <Request, Answer>() => AskWorker<Request, Answer>
