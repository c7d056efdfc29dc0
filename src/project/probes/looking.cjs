// Looks at values without calling anything of the user's.
"use strict";

const { apply } = Reflect;
const { getOwnPropertyDescriptor, getPrototypeOf } = Object;
const functionToString = Function.prototype.toString;

/** A browser has no way to tell. */
const isProxy = require("node:util")?.types.isProxy ?? (() => false);

/**
 * @param {unknown} value
 * @returns {value is object}
 */
const isObject = value => (typeof value === "object" && value !== null) || typeof value === "function";

/**
 * A property, own or inherited. `null` if reading it would run a getter or a proxy's trap.
 * @param {unknown} object
 * @param {PropertyKey} key
 * @returns {{ value?: unknown } | null}
 */
function peek(object, key) {
  for (let holder = object; isObject(holder); holder = getPrototypeOf(holder)) {
    if (isProxy(holder)) return null;
    const property = getOwnPropertyDescriptor(holder, key);
    if (property) return property.get ? null : property;
  }
  return {};
}

/** @param {unknown} method */
const codeOf = method => apply(functionToString, method, []);

/** @type {WeakMap<object, boolean>} */
const nativeFunctions = new WeakMap();

/**
 * A bound function and a proxy look native too, but have no name there.
 * @param {unknown} method
 */
function isUsers(method) {
  if (typeof method !== "function") return false;
  if (!nativeFunctions.has(method)) {
    nativeFunctions.set(method, /^function \S+\(\) \{ \[native code\] \}$/.test(codeOf(method)));
  }
  return !nativeFunctions.get(method);
}

module.exports = { codeOf, isObject, isProxy, isUsers, peek };
