/** Check, diff, create, read, update and delete, written once for all kinds. docs/lifecycle.md has the rules. */
export { check, diff } from "./check";
export { create } from "./create";
export { observe, read } from "./read";
export { remove } from "./remove";
export { update } from "./update";
