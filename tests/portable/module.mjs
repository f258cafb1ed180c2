// Usage: node module.mjs triot.wasm
//
// Calls Cargo's own module from JavaScript. It needs no imports, and does without threads.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";

const header = readFileSync(new URL("../../include/triot.h", import.meta.url), "utf8");
const constant = (name) => Number(header.match(`#define ${name} (\\w+)`)[1]);

const triot = (await WebAssembly.instantiate(readFileSync(process.argv[2]), {})).instance.exports;

const PAGE = 65536;
const [rows, columns] = [300, 400];
const page = () => triot.memory.grow(1) * PAGE;
const [view, shape, options, sum] = [page(), page(), page(), page()];
const data = triot.memory.grow(Math.ceil((rows * columns * 8) / PAGE)) * PAGE;

new Float64Array(triot.memory.buffer, data, rows * columns).forEach((_, i, all) => (all[i] = i));
new Uint32Array(triot.memory.buffer, shape).set([rows, columns]);
assert.equal(triot.triot_view_init(view, data, constant("TRIOT_F64"), 2, shape), 0);

const SIZE_OF_OPTIONS = 36;
for (const threads of [1, 2, constant("TRIOT_ALL_CORES")]) {
  new Uint32Array(triot.memory.buffer, options).set([SIZE_OF_OPTIONS, 0, threads]);
  new Float64Array(triot.memory.buffer, sum)[0] = NaN;
  assert.equal(triot.triot_sum(sum, view, options), 0);
  assert.equal(new Float64Array(triot.memory.buffer, sum)[0], (120000 * 119999) / 2);
}
console.log("triot.wasm sums rightly");
