// Turns the TypeScript types of the engine's protocol into C++ types. It reads their text, since a type checker would
// not tell `Int` from `number`.
import ts from 'typescript';
import { declareChoice, declareStruct, identifier } from './declarations.js';

/** @typedef {import('./declarations.js').Shape} Shape */
/** @typedef {ts.InterfaceDeclaration | ts.TypeAliasDeclaration} Declaration */
/** @typedef {ts.TypeNode | ts.InterfaceDeclaration} Written */
/**
 * `name` is for a type that has none of its own. The named parts of a request become base classes, for the functions
 * that several jobs share. A reply `isFlat`, so that it can be built by the names of its members.
 * @typedef {{ name: string, isFlat: boolean }} Place
 */

/** @type {Record<string, string>} */
const plainTypes = {
  number: 'double',
  string: 'std::string',
  boolean: 'bool',
  Int: 'int',
  Components: 'int',
  Index: 'Index',
  Unbounded: 'protocol::Unbounded',
};

/**
 * @param {string} text
 * @returns {string}
 */
export function capitalised(text) {
  return identifier(text)
    .replace(/_$/, '')
    .replace(/^./, (letter) => letter.toUpperCase());
}

/**
 * @param {ts.Node} node
 * @returns {string | undefined}
 */
function nameOf(node) {
  if (ts.isTypeReferenceNode(node)) return node.typeName.getText();
  return ts.isExpressionWithTypeArguments(node) ? node.expression.getText() : undefined;
}

/**
 * @param {ts.Node} node
 * @returns {never}
 */
function refuse(node) {
  throw new Error(`${node.getSourceFile().fileName}: the engine's protocol cannot hold "${node.getText()}".`);
}

export class Translator {
  /** In an order that C++ accepts. @type {string[]} */
  definitions = [];
  /** The names that are taken, and whether their definitions are complete. @type {Map<string, boolean>} */
  #defined = new Map();
  #declarations;

  /** @param {Map<string, Declaration>} declarations */
  constructor(declarations) {
    this.#declarations = declarations;
  }

  /**
   * @param {ts.Node} node
   * @returns {Written}
   */
  #declared(node) {
    const found = this.#declarations.get(nameOf(node) ?? '') ?? refuse(node);
    return ts.isTypeAliasDeclaration(found) ? found.type : found;
  }

  /**
   * @param {Written} node
   * @returns {string[] | undefined} The strings of a choice.
   */
  #textsOf(node) {
    if (this.#declarations.has(nameOf(node) ?? '')) return this.#textsOf(this.#declared(node));
    const parts = ts.isUnionTypeNode(node) ? [...node.types] : [node];
    const texts = parts.flatMap((part) =>
      ts.isLiteralTypeNode(part) && ts.isStringLiteral(part.literal) ? part.literal.text : [],
    );
    return texts.length === parts.length ? texts : undefined;
  }

  /**
   * @param {string} key
   * @param {ts.TypeNode} node
   * @param {boolean} isOptional
   * @param {Place} place
   * @returns {Shape['members'][number]}
   */
  #memberOf(key, node, isOptional, { name, isFlat }) {
    const texts = this.#textsOf(node);
    const type = texts?.length === 1 ? undefined : this.typeOf(node, { name: name + capitalised(key), isFlat });
    return { key, type, isOptional, texts };
  }

  /**
   * @param {ts.TypeNode} node An alternative of a union.
   * @returns {string} Its first constant, or else its first key.
   */
  #tagOf(node) {
    if (ts.isParenthesizedTypeNode(node)) return this.#tagOf(node.type);
    if (ts.isIntersectionTypeNode(node)) return this.#tagOf(node.types[0]);
    const first = ts.isTypeLiteralNode(node) ? node.members[0] : undefined;
    if (!first || !ts.isPropertySignature(first) || !first.type) return nameOf(node) ?? refuse(node);
    return this.#textsOf(first.type)?.[0] ?? first.name.getText();
  }

  /**
   * @param {Written} node
   * @param {Place} place
   * @returns {Shape}
   */
  shapeOf(node, place) {
    /** @type {Shape} */
    const shape = { bases: [], members: [], forms: [] };
    /** @param {Written} part */
    const add = (part) => {
      if (ts.isParenthesizedTypeNode(part)) add(part.type);
      else if (ts.isIntersectionTypeNode(part)) part.types.forEach(add);
      else if (ts.isUnionTypeNode(part))
        shape.forms = part.types.map((form) =>
          this.typeOf(form, { ...place, name: place.name + capitalised(this.#tagOf(form)) }),
        );
      else if (ts.isInterfaceDeclaration(part) || ts.isTypeLiteralNode(part)) {
        if (ts.isInterfaceDeclaration(part)) part.heritageClauses?.[0].types.forEach(add);
        for (const member of part.members) {
          if (!ts.isPropertySignature(member) || !member.type) refuse(member);
          shape.members.push(this.#memberOf(member.name.getText(), member.type, !!member.questionToken, place));
        }
      } else if (ts.isTypeReferenceNode(part) && nameOf(part) === 'Record' && part.typeArguments) {
        const [keys, value] = part.typeArguments;
        for (const key of this.#textsOf(keys) ?? refuse(keys))
          shape.members.push(this.#memberOf(key, value, false, place));
      } else if (place.isFlat) add(this.#declared(part));
      else shape.bases.push(this.typeOf(part, place));
    };
    add(node);
    return shape;
  }

  /**
   * @param {string} name
   * @param {() => string} declare
   * @returns {string}
   */
  #define(name, declare) {
    if (this.#defined.has(name)) throw new Error(`Two types of the engine's protocol would be named ${name}.`);
    this.#defined.set(name, false);
    this.definitions.push(`struct ${name};`);
    this.definitions.push(declare());
    this.#defined.set(name, true);
    return `protocol::${name}`;
  }

  /**
   * @param {ts.TypeNode} item
   * @param {Place} place
   * @returns {string}
   */
  #listOf(item, place) {
    // A list may hold the type that is being defined, with no pointer between.
    return `std::vector<${this.typeOf(item, place).replace(/^std::shared_ptr<(.*)>$/, '$1')}>`;
  }

  /**
   * @param {ts.TypeReferenceNode} node
   * @param {Place} place
   * @returns {string | undefined}
   */
  #genericOf(node, place) {
    const [name, [first, second] = []] = [nameOf(node), node.typeArguments];
    if (name === 'Triple') return `std::array<${first ? this.typeOf(first, place) : 'double'}, 3>`;
    if (name === 'Fixed') return `std::array<${this.typeOf(first, place)}, ${second.getText()}>`;
    if (name === 'Record' && first.getText() === 'number') return `std::map<int, ${this.typeOf(second, place)}>`;
    return undefined;
  }

  /**
   * @param {Written} node
   * @param {Place} place
   * @returns {string}
   */
  typeOf(node, place) {
    const [text, name] = [node.getText(), nameOf(node)];
    if (Object.hasOwn(plainTypes, text)) return plainTypes[text];
    if (ts.isParenthesizedTypeNode(node) || ts.isNamedTupleMember(node)) return this.typeOf(node.type, place);
    if (ts.isArrayTypeNode(node)) return this.#listOf(node.elementType, place);
    if (ts.isTupleTypeNode(node)) return `std::array<${this.typeOf(node.elements[0], place)}, ${node.elements.length}>`;
    if (ts.isUnionTypeNode(node) && node.types.length === 2 && node.types[1].getText() === 'null')
      return `std::optional<${this.typeOf(node.types[0], place)}>`;
    const generic = ts.isTypeReferenceNode(node) ? this.#genericOf(node, place) : undefined;
    if (generic) return generic;
    if (name !== undefined && name !== 'Record') return this.named(name, place.isFlat) ?? refuse(node);
    const texts = this.#textsOf(node);
    return this.#define(place.name, () =>
      texts ? declareChoice(place.name, texts) : declareStruct(place.name, this.shapeOf(node, place)),
    );
  }

  /**
   * @param {string} name
   * @param {boolean} isFlat
   * @returns {string | undefined} Nothing, if the protocol does not declare it.
   */
  named(name, isFlat) {
    const [isComplete, found] = [this.#defined.get(name), this.#declarations.get(name)];
    if (isComplete !== undefined) return isComplete ? `protocol::${name}` : `std::shared_ptr<protocol::${name}>`;
    return found && this.typeOf(ts.isTypeAliasDeclaration(found) ? found.type : found, { name, isFlat });
  }
}
