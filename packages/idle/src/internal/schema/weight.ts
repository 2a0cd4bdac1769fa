/** Says how much work a value is for a schema, without parsing it. A light value can go to Schema whole. */
import * as AST from "effect/SchemaAST"
import { memoize } from "../core/memoize.ts"
import { isBox, isClass, isJson, isQuick } from "../effect/schema.ts"
import { levelMembers, type Room, roomAfterJson, wideKeys } from "./room.ts"

/** Takes a value's share out of the room, and says whether there was enough. */
type Fit = (input: unknown, room: Room) => boolean

export interface Weight {
  /** The members that any value has. */
  readonly members: number
  /** Whether those run code of unknown cost. */
  readonly isForeign: boolean
  /** Weighs the parts that grow with the value. It is missing if there are none. */
  readonly fit?: Fit | undefined
  /** Whether the node holds a `Suspend`, so that a value can lead back to itself. */
  readonly recurs?: boolean | undefined
}

/** For what cannot be weighed from outside, such as the contents of a `Map`, or what a transformation gives. */
export const opaque: Fit = () => false

const quick: Weight = { members: 1, isForeign: false }

const foreign: Weight = { members: 1, isForeign: true }

const fitJson: Fit = (input, room) => {
  room.members = roomAfterJson(input, room.members)
  return room.members >= 0
}

const fitAll = (fits: ReadonlyArray<Fit | undefined>): Fit | undefined => {
  const some = fits.filter((fit) => fit !== undefined)
  if (some.includes(opaque)) return opaque
  if (some.length < 2) return some[0]
  return (input, room) => {
    for (let index = 0; index < some.length; index++) if (!some[index]!(input, room)) return false
    return true
  }
}

/** The weight of parts that are all parsed. */
const sum = (parts: ReadonlyArray<Weight>, fit: Fit | undefined): Weight => ({
  members: parts.reduce((total, { members }) => total + members, 1),
  isForeign: parts.some(({ isForeign }) => isForeign),
  fit,
  recurs: parts.some(({ recurs }) => recurs)
})

const isObject = (input: unknown): input is Record<PropertyKey, unknown> => typeof input === "object" && input !== null

/** Weighs the properties of a struct, or the elements of a tuple. */
const fitKeys = (parts: ReadonlyArray<readonly [key: PropertyKey, weight: Weight]>): Fit | undefined => {
  const growing = parts.flatMap(([key, { fit }]) => (fit ? [{ key, fit }] : []))
  if (growing.length === 0) return undefined
  if (growing.some(({ fit }) => fit === opaque)) return opaque
  return (input, room) => {
    if (!isObject(input)) return true
    for (let index = 0; index < growing.length; index++) {
      const { fit, key } = growing[index]!
      const value = input[key]
      if (value !== undefined && !fit(value, room)) return false
    }
    return true
  }
}

/** Takes the share of this many elements, leaving aside what grows inside them. */
export const takeElements = ({ isForeign, members }: Weight, count: number, room: Room): boolean => {
  room.members -= count * members
  if (isForeign) room.steps -= count
  return room.members >= 0 && room.steps >= 0
}

const fitElements = (element: Weight): Fit => {
  const { fit } = element
  if (fit === opaque) return opaque
  return (input, room) => {
    if (!Array.isArray(input)) return true
    if (!takeElements(element, input.length, room)) return false
    if (fit) for (let index = 0; index < input.length; index++) if (!fit(input[index], room)) return false
    return true
  }
}

const fitEntries = (ast: AST.Objects, { parameter, type }: AST.IndexSignature): Fit => {
  const { fit } = weightOf(type)
  if (fit === opaque || AST.isSymbol(parameter) || AST.isUnion(parameter)) return opaque
  const entry = sum([weightOf(parameter), weightOf(type)], fit)
  const declared = new Set(ast.propertySignatures.map(({ name }) => String(name)))
  let wasWide = false
  return (input, room) => {
    if (!isObject(input) || Array.isArray(input)) return true
    if (wasWide) return false
    const keys = Object.keys(input)
    wasWide = keys.length > wideKeys
    if (!takeElements(entry, keys.length, room)) return false
    if (!fit) return true
    for (let index = 0; index < keys.length; index++) {
      const key = keys[index]!
      if (!(declared.size > 0 && declared.has(key)) && !fit(input[key], room)) return false
    }
    return true
  }
}

/** A union tries a member with a tag only on values that have that tag. */
const ifTagMatches = (member: AST.AST): Fit | undefined => {
  const { fit } = weightOf(member)
  const shape = member.encoding?.at(-1)?.to ?? member
  const hasMiddleware = member.encoding?.some(({ transformation }) => transformation._tag === "Middleware")
  if (!fit || fit === opaque || hasMiddleware || shape.encoding || !AST.isObjects(shape)) return fit
  const tag = shape.propertySignatures.find(
    ({ type }) => AST.isLiteral(type) && !type.encoding && !AST.isOptional(type)
  )
  if (!tag) return fit
  const { literal } = tag.type as AST.Literal
  return (input, room) => {
    const found = isObject(input) ? input[tag.name] : undefined
    return (found !== undefined && found !== literal) || fit(input, room)
  }
}

const weighSuspend = (ast: AST.Suspend): Weight => {
  let target: Weight | undefined
  const fit: Fit = (input, room) => {
    target ??= weightOf(ast.thunk())
    room.members -= levelMembers
    return takeElements(target, 1, room) && (!target.fit || target.fit(input, room))
  }
  return { ...quick, fit, recurs: true }
}

const weighDeclaration = (ast: AST.Declaration): Weight => {
  if (isJson(ast)) return { ...quick, fit: fitJson }
  if (ast.typeParameters.length === 0 || isClass(ast)) return foreign
  const parameters = ast.typeParameters.map(weightOf)
  const isFixed = isBox(ast) && parameters.every(({ fit }) => !fit)
  return sum([foreign, ...parameters], isFixed ? undefined : opaque)
}

const recursIn = (weights: ReadonlyArray<Weight>): Weight => ({
  ...quick,
  recurs: weights.some(({ recurs }) => recurs)
})

const weighShape = (ast: AST.AST): Weight => {
  switch (ast._tag) {
    case "Arrays": {
      const elements = ast.elements.map(weightOf)
      const rest = ast.rest.map(weightOf)
      const fits = [fitKeys([...elements.entries()]), ...rest.map(fitElements)]
      return sum([...elements, recursIn(rest)], fitAll(fits))
    }
    case "Objects": {
      const { indexSignatures, propertySignatures } = ast
      const fits = [
        fitKeys(propertySignatures.map(({ name, type }) => [name, weightOf(type)])),
        ...indexSignatures.map((signature) => fitEntries(ast, signature))
      ]
      const properties = propertySignatures.map(({ type }) => weightOf(type))
      return sum([...properties, recursIn(indexSignatures.map(({ type }) => weightOf(type)))], fitAll(fits))
    }
    case "Union": {
      const types = ast.types.map(weightOf)
      const members = types.reduce((most, type) => Math.max(most, type.members), 1)
      return { ...sum(types, fitAll(ast.types.map(ifTagMatches))), members }
    }
    case "Suspend":
      return weighSuspend(ast)
    case "Declaration":
      return weighDeclaration(ast)
    case "TemplateLiteral":
      return foreign
    default:
      return quick
  }
}

const weighWithChecks = (ast: AST.AST): Weight => {
  const checks = [...(ast.checks ?? []), ...(("encodingChecks" in ast && ast.encodingChecks) || [])]
  return checks.every(isQuick) ? weighShape(ast) : { ...weighShape(ast), isForeign: true }
}

/** The nodes of an encoding get the input itself, up to the first transformation that changes it. */
const weighEncoded = (ast: AST.AST, encoding: AST.Encoding): Weight => {
  const stages: Array<Weight> = []
  let isChanged = false
  const add = (stage: Weight): void => void stages.push(isChanged && stage.fit ? { ...stage, fit: opaque } : stage)
  for (const { to, transformation } of [...encoding].reverse()) {
    add(weightOf(to))
    isChanged ||= transformation._tag === "Middleware" || transformation.decode._tag !== "Passthrough"
    if (isChanged) add(foreign)
  }
  add(weighWithChecks(ast))
  return sum(stages, fitAll(stages.map(({ fit }) => fit)))
}

export const weightOf: (ast: AST.AST) => Weight = /* @__PURE__ */ memoize((ast: AST.AST) =>
  ast.encoding ? weighEncoded(ast, ast.encoding) : weighWithChecks(ast)
)

/** Whether the parts of a value that grow fit in the room. */
export const fitsIn = ({ fit }: Weight, input: unknown, room: Room): boolean => {
  try {
    return !fit || fit(input, room)
  } catch {
    // Schema meets the same getter, and makes a defect of it.
    return false
  }
}
