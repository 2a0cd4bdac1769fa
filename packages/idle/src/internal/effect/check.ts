let warned = false

/** Says, once, that one of Effect's private parts is not as expected. */
export const warnOfChange = (): undefined => {
  // oxlint-disable-next-line no-restricted-globals
  if (!warned) console.warn("effect-idle: Effect has changed, so work may not be idle. Update effect-idle.")
  warned = true
}
