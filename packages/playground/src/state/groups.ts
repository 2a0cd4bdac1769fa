// Each kind of background work is a group. Its name tells the timeline whose a slice is, and its handle can pause it.
import * as IdleGroup from "effect-idle/IdleGroup"

export const indexingGroup = IdleGroup.makeUnsafe({ name: "indexing" })

export const jsonGroup = IdleGroup.makeUnsafe({ name: "json" })

/** Events wait behind the other work, so there is something to flush when the panel or the page goes. */
export const analyticsGroup = IdleGroup.makeUnsafe({ name: "analytics", priority: 1 })
