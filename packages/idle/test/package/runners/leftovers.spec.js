// The runner tears the environment down after this file. An error from the work that is left fails the whole run.
import { apis } from "./apis.js"

it("ends with work pending under real timers", () => {
  let ran = 0
  for (const start of Object.values(apis)) start(() => void ran++)
  expect(ran).toBe(0)
})
