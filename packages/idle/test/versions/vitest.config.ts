import { defineConfig } from "vitest/config"

export default defineConfig({
  ssr: { resolve: { conditions: ["@effect-idle/source", "module", "node"] } },
  test: {
    include: ["test/*.test.ts"],
    // These check the checkout's files, not how the library behaves.
    exclude: ["test/{docs,exports,size}.test.ts"],
    setupFiles: ["test/versions/setup.ts"],
    testTimeout: 30_000
  }
})
