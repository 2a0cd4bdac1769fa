export const show = (value: number): string =>
  Math.abs(value) >= 100 ? Math.round(value).toLocaleString("en") : value.toFixed(Math.abs(value) >= 1 ? 1 : 2)

/** A value with its unit, or nothing if it was not measured. A ratio, whose unit is "×", keeps two decimals. */
export const quantity = (value: number, unit: string): string =>
  Number.isFinite(value) ? `${unit === "×" && value < 100 ? value.toFixed(2) : show(value)}${unit}` : ""

export const tableLine = (cells: ReadonlyArray<string>): string => `| ${cells.join(" | ")} |`
