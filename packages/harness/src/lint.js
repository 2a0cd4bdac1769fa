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

export default { meta: { name: "style" }, rules: { "one-thing": oneThing } }
