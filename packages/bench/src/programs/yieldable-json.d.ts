declare module "yieldable-json" {
  type Callback = (error: Error | null, result: unknown) => void
  export function parseAsync(text: string, intensity: number, callback: Callback): void
  export function stringifyAsync(
    value: unknown,
    replacer: null,
    space: string,
    intensity: number,
    callback: Callback
  ): void
}
