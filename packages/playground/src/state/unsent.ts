// Keeps the events that the server has not accepted, for the next visit. Each page has a key of its own in the storage.
import * as Option from "effect/Option"
import * as Schema from "effect/Schema"

/** An event whose answer was lost is sent again, so it has an id by which the server can tell. */
const AnalyticsEvent = Schema.Struct({ id: Schema.String, name: Schema.String, time: Schema.Number })
export type AnalyticsEvent = typeof AnalyticsEvent.Type

const decode = Schema.decodeUnknownOption(Schema.fromJsonString(Schema.Array(AnalyticsEvent)))

export const pageId = crypto.getRandomValues(new BigUint64Array(1))[0]!.toString(36)

const prefix = "unsent events of "

/** Replaces what this page has saved. */
export const saveUnsent = (events: ReadonlyArray<AnalyticsEvent>): void => {
  try {
    if (events.length > 0) localStorage.setItem(prefix + pageId, JSON.stringify(events))
    else localStorage.removeItem(prefix + pageId)
  } catch (error) {
    console.warn(`${events.length} unsent events cannot be kept for the next visit.`, error)
  }
}

/** Takes over what earlier pages have saved. */
export const takeUnsent = (): Array<AnalyticsEvent> => {
  try {
    const saved = Object.entries(localStorage).filter(([key]) => key.startsWith(prefix))
    for (const [key] of saved) localStorage.removeItem(key)
    return saved.flatMap(([, json]) => Option.getOrElse(decode(json), () => []))
  } catch {
    // The visitor has turned the storage off.
    return []
  }
}
