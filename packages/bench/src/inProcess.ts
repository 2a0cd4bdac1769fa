import { compile, type Program } from "@effect-idle/harness/runtimes"
import type { Figures, OnEnd, Suite } from "./suite.ts"

/** Bundles a file of `programs/` for as long as the suite runs. */
export const compileProgram = async (file: string, onEnd: OnEnd): Promise<Program> => {
  const program = await compile(new URL(`programs/${file}`, import.meta.url))
  onEnd(program.remove)
  return program
}

/** Several times what the slowest program takes, so that only one that hangs meets it. */
const limitMillis = 120_000

type RunProgram = (...args: Array<string>) => Promise<Figures>

/** Runs a program in a new process for each row. It prints its figures as JSON. */
export const inProcess =
  (file: string, measure = (run: RunProgram, row: string) => run(row)): Suite["setUp"] =>
  async (onEnd) => {
    const program = await compileProgram(file, onEnd)
    const run: RunProgram = async (...args) => JSON.parse(await program.run("node24", args, limitMillis)) as Figures
    return { measure: (row) => measure(run, row) }
  }
