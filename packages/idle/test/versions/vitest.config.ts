import { defineConfig } from "vitest/config"

export default defineConfig({
  ssr: { resolve: { conditions: ["@effect-idle/source", "module", "node"] } },
  test: {
    include: ["test/*/*.test.ts"],
    // These check the checkout's files and the platforms, not how the library works with Effect.
    exclude: ["test/api/{docs,exports,size}.test.ts", "test/{platform,package}/**"],
    setupFiles: ["test/versions/setup.ts"],
    testTimeout: 30_000
  }
})
