export * from "./Host.ts"
export * from "./IdleScheduler.ts"
export * from "./WhenIdle.ts"
