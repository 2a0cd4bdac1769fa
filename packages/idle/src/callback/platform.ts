import * as Native from "../internal/host/native.ts"
import { cancelIdleCallback, requestIdleCallback } from "./requestIdleCallback.ts"

/** Whether the platform has a `requestIdleCallback`. This library's own, installed as the polyfill, does not count. */
export const hasIdleCallback = (): boolean => Native.hasIdleCallback() && Native.nativeRequest() !== requestIdleCallback

/** The platform's `requestIdleCallback`, if it has one. */
export const getIdleCallback = (): typeof requestIdleCallback | undefined =>
  hasIdleCallback() ? (Native.nativeRequest() as typeof requestIdleCallback) : undefined

/** The platform's `cancelIdleCallback`, if it has one. */
export const getCancelIdleCallback = (): typeof cancelIdleCallback | undefined => {
  const cancel = Native.nativeCancel()
  return typeof cancel === "function" && cancel !== cancelIdleCallback ? cancel : undefined
}
