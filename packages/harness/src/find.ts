import { existsSync } from "node:fs"
import { delimiter, join } from "node:path"

/** The path in `EFFECT_IDLE_<NAME>`, or else the first of the commands that is in one of the folders. */
export const find = (
  name: string,
  commands: ReadonlyArray<string>,
  folders: ReadonlyArray<string> = process.env["PATH"]?.split(delimiter) ?? []
): string | undefined =>
  process.env[`EFFECT_IDLE_${name.toUpperCase()}`] ??
  commands.flatMap((command) => folders.map((folder) => join(folder, command))).find((path) => existsSync(path))

/** Whether the tests that need a program must be skipped. With `EFFECT_IDLE_REQUIRE_ALL` set, that is an error. */
export const isMissing = (name: string, path: string | undefined): boolean => {
  if (path !== undefined) return false
  const message = `${name} was not found: install it, or set EFFECT_IDLE_${name.toUpperCase()} to its path`
  if (process.env["EFFECT_IDLE_REQUIRE_ALL"]) throw new Error(message)
  process.stderr.write(`Skipped: ${message}\n`)
  return true
}
