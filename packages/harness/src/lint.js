import { join } from "node:path"

// A statement does one thing. The linter's own rules let through a comma in parentheses, and most inner assignments.
const oneThing = {
  create: (context) => ({
    SequenceExpression: (node) => context.report({ node, message: "Write a statement for each part, and no comma." }),
    AssignmentExpression: (node) => {
      const { parent } = node
      if (parent.type === "ExpressionStatement" || (parent.type === "ForStatement" && parent.test !== node)) return
      context.report({ node, message: "Give this assignment a statement of its own." })
    }
  })
}

/** The folders of `internal/`, from the bottom up. Each imports only from itself and from the rows before its own. */
const rows = [["core"], ["host"], ["effect"], ["fiber"], ["work", "group"], ["json", "schema", "queue"], ["http"]]

/** These make up `effect-idle/callback`, which has no Effect in it. */
const plain = ["core", "host", "callback"]

const rowOf = (folder) => rows.findIndex((row) => row.includes(folder))

/** The folder of `internal/` that a file is in, or "callback". Any other file is a public module, or is loose. */
const folderOf = (file) =>
  /\/src\/(?:internal\/(\w+)|(callback))\//.exec(file.replaceAll("\\", "/"))?.slice(1).find(Boolean)

const faultOf = (file, source) => {
  const from = folderOf(file)
  if (!source.startsWith(".")) return plain.includes(from) && `${from}/ imports no package.`
  const to = folderOf(join(file, "..", source))
  if (!from || from === to) return false
  if (from === "callback") return !plain.includes(to) && "callback/ imports only core/ and host/."
  if (!to || to === "callback") return "internal/ imports no public module."
  return !(rowOf(to) >= 0 && rowOf(to) < rowOf(from)) && `${from}/ is not above ${to}/.`
}

const layers = {
  create: (context) => {
    const check = ({ source }) => {
      const message = source?.value && faultOf(context.filename, source.value)
      if (message) context.report({ node: source, message })
    }
    return {
      ImportDeclaration: check,
      ImportExpression: check,
      ExportNamedDeclaration: check,
      ExportAllDeclaration: check
    }
  }
}

export default { meta: { name: "style" }, rules: { "one-thing": oneThing, layers } }
