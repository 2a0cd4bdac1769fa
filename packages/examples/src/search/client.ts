// The second process. It sends at a fixed rate, so a server that stalls cannot slow the requests that would show it.
import { get } from "node:http"

const words = ["semaphore", "backpressure", "jitter", "deadline", "idle", "latch", "heartbeat"]
const requests: Array<Promise<number>> = []

const search = (): Promise<number> =>
  new Promise((resolve, reject) => {
    const start = performance.now()
    get(`http://127.0.0.1:${process.argv[2]}/?q=${words[requests.length % words.length]}`, (response) =>
      response.resume().on("end", () => resolve(performance.now() - start))
    ).on("error", reject)
  })

await search()
process.send!([])
requests.push(search())
const timer = setInterval(() => requests.push(search()), 20)
process.once("message", () => {
  clearInterval(timer)
  void Promise.all(requests).then((latencies) => process.send!(latencies))
})
process.once("disconnect", () => process.exit())
