import { build, type BuildOptions } from "esbuild"
import { fileURLToPath } from "node:url"

/** Bundles a file, with the library's source rather than its build. */
export const bundle = async (entry: URL, options: BuildOptions): Promise<string> => {
  const { outputFiles } = await build({
    entryPoints: [fileURLToPath(entry)],
    bundle: true,
    conditions: ["@effect-idle/source"],
    define: { "process.env.NODE_ENV": '"production"' },
    target: "es2022",
    ...options,
    write: false
  })
  return outputFiles[0]!.text
}
