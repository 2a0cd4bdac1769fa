/** Puppeteer cannot drive WebKitGTK, so this speaks WebDriver to it. */
import { spawn } from "node:child_process"
import { once } from "node:events"
import { freePort, whenReady } from "./port.ts"

/** What tests and the benchmark need from any browser. */
export interface Tab {
  readonly goto: (url: string) => Promise<void>
  /** Awaits the expression if it gives a promise. */
  readonly evaluate: <A>(expression: string) => Promise<A>
  /** Presses a key, as a real input event. */
  readonly press: () => Promise<void>
  /** Slows the CPU by a factor. Only Chromium can. */
  readonly throttle: (rate: number) => Promise<void>
  readonly close: () => Promise<void>
}

export const openWebKit = async (driverPath: string): Promise<Tab> => {
  const port = await freePort()
  // Its own process group lets one signal end the X server too.
  const driver = spawn("xvfb-run", ["-a", driverPath, `--port=${port}`, "--host=127.0.0.1"], {
    stdio: "ignore",
    detached: true
  })
  const exited = once(driver, "exit")
  const stop = (): void => void (driver.exitCode === null && process.kill(-driver.pid!))
  process.once("exit", stop)

  const send = async <A>(method: string, path: string, body?: object): Promise<A> => {
    const response = await fetch(`http://127.0.0.1:${port}${path}`, {
      method,
      body: body ? JSON.stringify(body) : null
    })
    const { value } = (await response.json()) as { value: A }
    if (!response.ok) throw new Error(`WebKit: ${JSON.stringify(value)}`)
    return value
  }

  await whenReady(() => send("GET", "/status"))
  const { sessionId } = await send<{ sessionId: string }>("POST", "/session", {
    capabilities: { alwaysMatch: { timeouts: { script: 300_000 } } }
  })
  const command = <A>(path: string, body: object): Promise<A> => send("POST", `/session/${sessionId}/${path}`, body)
  const keys = ["keyDown", "keyUp"].map((type) => ({ type, value: "a" }))
  return {
    goto: (url) => command("url", { url }),
    evaluate: (expression) => command("execute/sync", { script: `return ${expression}`, args: [] }),
    press: () => command("actions", { actions: [{ type: "key", id: "keyboard", actions: keys }] }),
    throttle: () => Promise.reject(new Error("WebKit cannot throttle the CPU")),
    close: async () => {
      await send("DELETE", `/session/${sessionId}`)
      process.off("exit", stop)
      stop()
      await exited
    }
  }
}
