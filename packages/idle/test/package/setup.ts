// Packs the library once, for all the tests in this folder.
import { mkdtemp, rm } from "node:fs/promises"
import { tmpdir } from "node:os"
import { join } from "node:path"
import type { TestProject } from "vitest/node"
import manifest from "../../package.json" with { type: "json" }
import { library, pnpm, shell } from "./project.ts"

declare module "vitest" {
  interface ProvidedContext {
    /** A temporary folder, far from any `node_modules`. */
    outside: string
    tarball: string
  }
}

export default async ({ provide }: TestProject): Promise<() => Promise<void>> => {
  const outside = await mkdtemp(join(tmpdir(), "effect-idle-"))
  await shell(library, `${pnpm} pack --pack-destination "${outside}"`, process.env)
  provide("outside", outside)
  provide("tarball", join(outside, `effect-idle-${manifest.version}.tgz`))
  return () => rm(outside, { recursive: true })
}
