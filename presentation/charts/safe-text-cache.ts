import LRU from "zrender/lib/core/LRU.js";

/**
 * ECharts caches the width of each label in a plain object, keyed by the label. A fleet named `__proto__`
 * or `constructor` would be taken for an entry and written to, which alters every object in the program.
 */
const { get, put } = LRU.prototype;

LRU.prototype.get = function (key: string | number): unknown {
  return get.call(this, `:${key}`);
};

LRU.prototype.put = function (key: string | number, value: unknown): unknown {
  return put.call(this, `:${key}`, value);
};
