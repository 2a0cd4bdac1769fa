/**
 * Tells Effect's HTTP messages apart by their type ids, which importing would bundle with their whole modules. A message
 * that has neither id is left to read its own body.
 */
import type { HttpClientResponse } from "effect/http/HttpClientResponse"
import type { HttpServerRequest } from "effect/http/HttpServerRequest"

export const isServerRequest = (message: object): message is HttpServerRequest =>
  "~effect/http/HttpServerRequest" in message

export const isClientResponse = (message: object): message is HttpClientResponse =>
  "~effect/http/HttpClientResponse" in message
