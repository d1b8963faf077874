// Turns TypeScript types into JSON Schema. The generators on npm start from declared types, and the
// responses of operations are inferred, so this asks the compiler.
import ts from 'typescript';

const { TypeFlags: Is } = ts;

export class TypeSchemas {
  /** The schemas of interfaces and aliases, by name. */
  named = {};
  #names = new Map();

  constructor(checker) {
    this.checker = checker;
  }

  /** A doc comment, on one line. */
  docOf(symbol) {
    const text = ts.displayPartsToString(symbol.getDocumentationComment(this.checker));
    return text.replace(/\s+/g, ' ') || undefined;
  }

  /** Of the type's values as JSON, in which `undefined` is an absent member. */
  of(type) {
    const name = this.#nameOf(type);
    if (!name) return this.#inline(type);
    if (!this.#names.has(type)) {
      let free = name;
      for (let number = 2; free in this.named; number++) free = `${name}${number}`;
      this.#names.set(type, free);
      // Taken first, since a type may hold itself.
      this.named[free] = {};
      this.named[free] = { description: this.docOf(type.aliasSymbol ?? type.symbol), ...this.#inline(type) };
    }
    return { $ref: `#/components/schemas/${this.#names.get(type)}` };
  }

  #nameOf(type) {
    if (type.aliasSymbol && !type.aliasTypeArguments) return type.aliasSymbol.name;
    return type.objectFlags & ts.ObjectFlags.Interface && !type.typeParameters ? type.symbol.name : undefined;
  }

  #inline(type) {
    const { checker } = this;
    if (type.flags & (Is.Any | Is.Unknown)) return {};
    if (type.flags & Is.Boolean) return { type: 'boolean' };
    if (type.isUnion()) return this.#union(type);
    if (type.isLiteral()) return { const: type.value };
    if (type.flags & Is.BooleanLiteral) return { const: checker.typeToString(type) === 'true' };
    if (type.flags & Is.StringLike) return { type: 'string' };
    if (type.flags & Is.NumberLike) return { type: 'number' };
    if (type.flags & Is.Null) return { type: 'null' };
    if (type.flags & (Is.VoidLike | Is.Never)) return { type: 'object' };
    const branded = type.isIntersection() && type.types.find(({ flags }) => flags & (Is.String | Is.Number));
    if (branded) return this.#inline(branded);
    if (checker.isArrayType(type))
      return { type: 'array', items: this.of(checker.getTypeArguments(type)[0]) };
    if (checker.isTupleType(type)) return { type: 'array', items: this.of(type.getNumberIndexType()) };
    return this.#object(type);
  }

  #union(type) {
    const nullable = type.types.some(({ flags }) => flags & Is.Null);
    const present = type.getNonNullableType();
    if (present !== type)
      return nullable ? { anyOf: [this.of(present), { type: 'null' }] } : this.of(present);
    const parts = type.types.map((part) => this.of(part));
    // The compiler orders a union by when it first met each member, which any edit can change.
    const values = parts.flatMap((part) => ('const' in part ? [part.const] : [])).sort();
    const others = [
      ...new Set(parts.filter((part) => !('const' in part)).map((part) => JSON.stringify(part))),
    ];
    const all = [
      ...(values.length > 0 ? [{ enum: values }] : []),
      ...others.sort().map((text) => JSON.parse(text)),
    ];
    return all.length === 1 ? all[0] : { anyOf: all };
  }

  #object(type) {
    const members = this.checker
      .getPropertiesOfType(type)
      .map((symbol) => ({ symbol, type: this.checker.getTypeOfSymbol(symbol) }))
      .filter((member) => !(member.type.flags & Is.Undefined));
    const isOptional = ({ symbol, type: own }) =>
      symbol.flags & ts.SymbolFlags.Optional ||
      own.flags & Is.Unknown ||
      (own.isUnion() && own.types.some(({ flags }) => flags & Is.Undefined));
    const required = members.filter((member) => !isOptional(member)).map(({ symbol }) => symbol.name);
    const others = type.getStringIndexType();
    const properties = members.map(({ symbol, type: own }) => [
      symbol.name,
      { ...this.of(own), description: this.docOf(symbol) },
    ]);
    return {
      type: 'object',
      properties: properties.length > 0 ? Object.fromEntries(properties) : undefined,
      required: required.length > 0 ? required : undefined,
      additionalProperties: others && this.of(others),
    };
  }
}
