'use strict';

/** Anyone whom the broker lets in can publish anything, so every field is taken only if it has the right type. */
const Take = {
  /** @param {unknown} value */
  text: value => (typeof value === 'string' ? value : ''),
  /** @type {(value: unknown) => unknown[]} */
  list: value => (Array.isArray(value) ? value : []),
  /** @type {(value: unknown) => string[]} */
  texts: value => Take.list(value).filter(item => typeof item === 'string'),
  /** @type {(value: unknown) => Fields} */
  fields: value => (value instanceof Object ? { ...value } : {}),
  /** @type {(value: unknown) => Fields[]} */
  objects: value =>
    Take.list(value)
      .filter(item => item instanceof Object)
      .map(Take.fields),
  /** @param {unknown} value */
  number: value => (typeof value === 'number' && Number.isFinite(value) ? value : null),
  /** @type {(value: unknown) => number[]} */
  channels: value =>
    [...new Set(Take.list(value))]
      .filter(item => typeof item === 'number')
      .filter(item => Number.isInteger(item) && item >= 0 && item < 32),
  /**
   * Whether the text can stand as one level of a topic.
   * @param {string} text
   */
  isName: text => /^[^/+#\p{Cc}]{1,256}$/u.test(text),

  /** @param {string} text */
  json(text) {
    try {
      return Take.fields(JSON.parse(text));
    } catch {
      return {};
    }
  },
};
