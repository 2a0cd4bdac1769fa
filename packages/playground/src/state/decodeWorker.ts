import { decode } from "@effect-idle/examples/decode"

addEventListener("message", ({ data }: MessageEvent<ArrayBuffer>) => postMessage(decode(new Uint8Array(data))))
