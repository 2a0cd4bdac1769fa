export * as TestIdle from "./TestIdle.ts"
