import type { TestProjectConfiguration } from "vitest/config"

const conditions = ["@effect-idle/source", "module", "node"]
const source = { ssr: { resolve: { conditions } } }

export const projects: Array<TestProjectConfiguration> = [
  // Logic, on a fake host with virtual time.
  {
    ...source,
    test: {
      name: "unit",
      include: ["packages/*/test/**/*.test.ts"],
      exclude: ["packages/*/test/{platform,package}/**"],
      maxWorkers: "100%",
      setupFiles: ["packages/idle/test/support/leaks.ts"],
      testTimeout: 30_000
    }
  },
  // The types that users see.
  {
    test: {
      name: "types",
      maxWorkers: "100%",
      typecheck: {
        enabled: true,
        only: true,
        tsconfig: "packages/idle/test/types/tsconfig.json",
        include: ["packages/idle/test/types/*.test-d.ts"]
      }
    }
  },
  // Real browsers and processes. They run one file at a time, after the rest, because they need idle time.
  {
    ...source,
    test: {
      name: "platform",
      include: ["packages/*/test/platform/*.test.ts"],
      testTimeout: 120_000,
      hookTimeout: 120_000,
      fileParallelism: false,
      sequence: { groupOrder: 1 }
    }
  },
  // What users install. It needs the registry, so it is not part of `pnpm test`.
  {
    test: {
      name: "package",
      include: ["packages/idle/test/package/*.test.ts"],
      globalSetup: "packages/idle/test/package/setup.ts",
      testTimeout: 240_000
    }
  }
]
