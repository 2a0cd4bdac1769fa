export default { test: { globals: true, include: ["*.{spec,vitest}.js"] } }
