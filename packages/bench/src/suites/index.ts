import type { Suite } from "../suite.ts"
import { consumerSuites } from "./consumers.ts"
import { databases } from "./databases.ts"
import { groupSuites } from "./groups.ts"
import { httpApi } from "./httpApi.ts"
import { jsonSuites } from "./json.ts"
import { lendingSuites } from "./lending.ts"
import { pages } from "./pages.ts"
import { playground } from "./playground.ts"
import { processes } from "./processes.ts"
import { scalingSuites } from "./scaling.ts"
import { servers } from "./servers.ts"
import { size } from "./size.ts"

export const suites: Record<string, Suite> = {
  ...jsonSuites,
  ...scalingSuites,
  ...pages,
  playground,
  ...servers,
  "http-api": httpApi,
  ...databases,
  ...consumerSuites,
  ...lendingSuites,
  ...groupSuites,
  ...processes,
  size
}
