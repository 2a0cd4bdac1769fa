import puppeteer, { type Browser } from "puppeteer-core"
import { find } from "./find.ts"
import { openWebKit, type Tab } from "./webkit.ts"

export type { Tab } from "./webkit.ts"

export const browsers = {
  chromium: find("chromium", ["chromium", "chromium-browser", "google-chrome"]),
  firefox: find("firefox", ["firefox-esr", "firefox"]),
  webkit: find("xvfb", ["xvfb-run"]) && find("webkit", ["WebKitWebDriver"])
}

export type BrowserName = keyof typeof browsers

const chromiumFlags = [
  "--disable-gpu",
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
  // Chromium refuses to start as root with its sandbox.
  ...(process.getuid?.() === 0 ? ["--no-sandbox"] : [])
]

const firefoxPreferences = {
  "network.captive-portal-service.enabled": false,
  "network.connectivity-service.enabled": false,
  "network.dns.disabled": true,
  "dom.push.connection.enabled": false,
  "toolkit.telemetry.enabled": false,
  "datareporting.policy.dataSubmissionEnabled": false
}

/** Starts a headless browser that makes no requests of its own. */
export const launch = (name: "chromium" | "firefox"): Promise<Browser> =>
  puppeteer.launch({
    executablePath: browsers[name]!,
    protocolTimeout: 300_000,
    ...(name === "chromium" ? { args: chromiumFlags } : { browser: "firefox", extraPrefsFirefox: firefoxPreferences })
  })

/** Starts a browser with one tab. Closing the tab ends the browser. */
export const openTab = async (name: BrowserName): Promise<Tab> => {
  if (name === "webkit") return openWebKit(browsers.webkit!)
  const browser = await launch(name)
  const page = await browser.newPage()
  return {
    goto: async (url) => void (await page.goto(url)),
    evaluate: <A>(expression: string) => page.evaluate(expression) as Promise<A>,
    press: () => page.keyboard.press("a"),
    throttle: (rate) => page.emulateCPUThrottling(rate),
    close: () => browser.close()
  }
}
