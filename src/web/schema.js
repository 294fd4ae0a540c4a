// The documents' schemas, from the service's OpenAPI file. The form follows them, so new fields appear by themselves.

import {get} from "./api.js";
import {isObject} from "./store.js";

/**
 * @typedef {object} Schema
 * @property {string} [name] Of the component that it is.
 * @property {string} [$ref]
 * @property {string} [description]
 * @property {string | string[]} [type]
 * @property {string[]} [enum]
 * @property {Schema[]} [oneOf]
 * @property {Schema} [items]
 * @property {Record<string, Schema>} [properties]
 * @property {Schema | boolean} [additionalProperties]
 * @property {string[]} [required]
 */

/** @type {Record<string, Schema>} */
let components = {};

export async function load() {
  components = (await get("openapi.json")).components.schemas;
}

/**
 * @param {string} name
 * @returns {Schema}
 */
export function named(name) {
  return {name, ...components[name]};
}

/**
 * The schema behind a reference, with the field's own description.
 * @param {Schema} schema
 * @returns {Schema}
 */
export function resolved(schema) {
  if (!schema.$ref) return schema;
  const target = named(schema.$ref.slice(schema.$ref.lastIndexOf("/") + 1));
  return {...target, description: schema.description ?? target.description};
}

/**
 * Of a schema with several forms, the one that this value has. Without a value it is the last.
 * @param {Schema} schema
 * @param {unknown} value
 * @returns {Schema}
 */
export function formOf(schema, value) {
  const forms = resolved(schema).oneOf?.map(resolved);
  if (!forms) return resolved(schema);
  const type = Array.isArray(value) ? "array" : isObject(value) ? "object" : typeof value;
  return forms.find((form) => [form.type].flat().includes(type)) ?? forms.at(-1) ?? schema;
}

/**
 * The schema of a field or an entry; nothing for one that the service does not know.
 * @param {Schema} parent
 * @param {string} key
 * @returns {Schema | undefined}
 */
export function child(parent, key) {
  const own = parent.properties && Object.hasOwn(parent.properties, key) ? parent.properties[key] : parent.items;
  const found = own ?? (isObject(parent.additionalProperties) ? parent.additionalProperties : undefined);
  return found && resolved(found);
}

/** @param {Record<string, unknown>} document */
export function ofDocument(document) {
  return named("construction" in document ? "CableDocument" : "LineDocument");
}
