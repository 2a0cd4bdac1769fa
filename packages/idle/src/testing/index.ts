export * as TestIdle from "./TestIdle.ts"
export { addAssertFuncs, type AssertClassDef, type AssertScope } from "./addAssertFuncs.ts"
export { type AssertIdle, assertIdle } from "./assertIdle.ts"
