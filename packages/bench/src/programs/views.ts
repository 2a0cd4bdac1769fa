// A page that prepares two views in the background. The user switches to the second before the first is ready.
import { withIdleScheduler } from "effect-idle"
import * as IdleGroup from "effect-idle/IdleGroup"
import * as Effect from "effect/Effect"
import type { SwitcherName } from "../groups.ts"
import { sleep } from "../sleep.ts"
import type { Figures } from "../suite.ts"
import { work } from "../work.ts"
import { watchForeground } from "./foreground.ts"

export { calibrate } from "../work.ts"

export interface ViewsRun {
  readonly name: SwitcherName
  /** Rounds of work in a step, and the steps in a view. */
  readonly step: number
  readonly steps: number
  readonly switchMillis: number
}

interface View {
  readonly ready: Promise<unknown>
  readonly setShown: (isShown: boolean) => void
}

type StartView = (run: ViewsRun, isShown: boolean) => View

type TaskPriority = "user-visible" | "background"

declare const TaskController: new (options: { priority: TaskPriority }) => {
  readonly signal: AbortSignal
  setPriority(priority: TaskPriority): void
}

declare const scheduler: { postTask(task: () => void, options: { signal: AbortSignal }): Promise<void> }

/** The length of React's slices. A task for each short step would cost more than the step. */
const taskMillis = 5

const byPostTask: StartView = ({ step, steps }, isShown) => {
  const priorityOf = (isShown: boolean): TaskPriority => (isShown ? "user-visible" : "background")
  const controller = new TaskController({ priority: priorityOf(isShown) })
  let left = steps
  const task = (): void => {
    for (const end = performance.now() + taskMillis; left > 0 && performance.now() < end; left--) work(step)
  }
  const prepare = async (): Promise<void> => {
    while (left > 0) await scheduler.postTask(task, { signal: controller.signal })
  }
  return { ready: prepare(), setShown: (isShown) => controller.setPriority(priorityOf(isShown)) }
}

const priorityOf = (isShown: boolean): number => (isShown ? 0 : 1)

const prepare = ({ step, steps }: ViewsRun): Effect.Effect<void> =>
  Effect.gen(function* () {
    for (let left = steps; left > 0; left--) yield* Effect.sync(() => work(step))
  })

const contenders: Record<SwitcherName, StartView> = {
  "postTask with setPriority": byPostTask,
  "effect-idle with no group": (run, isShown) => ({
    ready: Effect.runPromise(withIdleScheduler({ priority: priorityOf(isShown) })(prepare(run))),
    setShown: () => {}
  }),
  "effect-idle": (run, isShown) => {
    const group = IdleGroup.makeUnsafe({ priority: priorityOf(isShown) })
    return {
      ready: Effect.runPromise(withIdleScheduler({ group })(prepare(run))),
      setShown: (isShown) => group.updateUnsafe({ priority: priorityOf(isShown) })
    }
  }
}

export const run = async (run: ViewsRun): Promise<Figures> => {
  for (let call = 0; call < 2000; call++) work(10_000)
  let ready = NaN
  const figures = await watchForeground({ frame: 0, types: false }, async () => {
    // The wait counts from when the switch was due, so a contender that holds it up gains nothing.
    const switchAt = performance.now() + run.switchMillis
    const switched = sleep(run.switchMillis)
    const [first, second] = [contenders[run.name](run, true), contenders[run.name](run, false)]
    await switched
    first.setShown(false)
    second.setShown(true)
    await second.ready
    ready = performance.now() - switchAt
    await first.ready
  })
  return { ...figures, ready }
}
