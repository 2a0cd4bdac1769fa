import { RegistryProvider } from "@effect/atom-react/RegistryContext"
import { StrictMode } from "react"
import { createRoot } from "react-dom/client"
import { Analytics } from "./views/Analytics.tsx"
import { Controls } from "./views/Controls.tsx"
import { Monitor } from "./views/Monitor.tsx"
import { Search } from "./views/Search.tsx"

createRoot(document.getElementById("root")!).render(
  <StrictMode>
    <RegistryProvider>
      <header>
        <h1>effect-idle</h1>
        <p>This page is building a search index. Type, watch the dot, and switch schedulers to feel the difference.</p>
      </header>
      <main>
        <Controls />
        <Monitor />
        <Search />
        <Analytics />
      </main>
    </RegistryProvider>
  </StrictMode>
)
