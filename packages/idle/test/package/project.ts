/** A user's project: a folder outside the checkout, with none of its tools. */
import { exec } from "node:child_process"
import { mkdtempSync, readFileSync, writeFileSync } from "node:fs"
import { delimiter, dirname, join } from "node:path"
import workspace from "../../../../package.json" with { type: "json" }

export const library: string = join(import.meta.dirname, "../..")
export const root: string = join(library, "../..")
export const pnpm: string = `npx -y ${workspace.packageManager}`

/** Gives what a command printed, and fails with all its output if it does. */
export const shell = (cwd: string, command: string, env: NodeJS.ProcessEnv): Promise<string> =>
  new Promise((resolve, reject) =>
    exec(command, { cwd, env, timeout: 200_000 }, (error, stdout, stderr) =>
      error ? reject(new Error(`${command} failed:\n${stdout}${stderr}`)) : resolve(stdout.trim())
    )
  )

/** The code blocks of one language on a page of the manual. */
export const samplesOf = (page: string, language: string): Array<string> =>
  [...readFileSync(join(root, page), "utf8").matchAll(/^```(\w+)\n([^]*?)^```/gm)]
    .filter((match) => match[1] === language)
    .map((match) => match[2]!)

export interface Project {
  readonly folder: string
  readonly write: (name: string, text: string) => void
  readonly run: (command: string, env?: NodeJS.ProcessEnv) => Promise<string>
}

/** Makes an empty project in `parent`, whose commands run on the given Node. */
export const makeProject = (parent: string, node: string): Project => {
  const folder = mkdtempSync(join(parent, "project-"))
  const path = process.env["PATH"]!.split(delimiter).filter((entry) => !entry.startsWith(root))
  // This run's own runner and package manager must not show through. The user's settings for npm stay.
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^(VITEST|NODE_(ENV|PATH)$|npm_(?!config_)|npm_config_user_agent)/.test(name)
  )
  const base = { ...Object.fromEntries(inherited), PATH: [dirname(node), ...path].join(delimiter), NO_COLOR: "1" }
  const write: Project["write"] = (name, text) => writeFileSync(join(folder, name), text)
  write("package.json", "{}")
  return { folder, write, run: (command, env) => shell(folder, command, { ...base, ...env }) }
}
