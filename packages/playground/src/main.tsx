import { RegistryProvider } from "@effect/atom-react/RegistryContext"
import { StrictMode } from "react"
import { createRoot } from "react-dom/client"
import { Analytics } from "./views/Analytics.tsx"
import { Comparison } from "./views/Comparison.tsx"
import { Controls } from "./views/Controls.tsx"
import { Monitor } from "./views/Monitor.tsx"
import { Search } from "./views/Search.tsx"

createRoot(document.getElementById("root")!).render(
  <StrictMode>
    <RegistryProvider>
      <header>
        <h1>effect-idle</h1>
        <p>
          This page builds a search index in the background. Search it meanwhile, then switch schedulers to feel the
          difference.
        </p>
      </header>
      <main>
        <Controls />
        <Search />
        <Monitor />
        <Comparison />
        <Analytics />
      </main>
    </RegistryProvider>
  </StrictMode>
)
