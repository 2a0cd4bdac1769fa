// Effect needs these, and Jest's jsdom has neither.
import { TextDecoder, TextEncoder } from "node:util"

globalThis.TextEncoder ??= TextEncoder
globalThis.TextDecoder ??= TextDecoder
