/** Makes a function that keeps one value for each key, for as long as the key lives. The first call's other argument counts. */
export const memoize = <K extends object, V, A = void>(make: (key: K, other: A) => V): ((key: K, other: A) => V) => {
  const values = new WeakMap<K, V>()
  return (key, other) => values.get(key) ?? values.set(key, make(key, other)).get(key)!
}
