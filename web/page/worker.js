// Runs the engine, away from the page's own thread. `web/src/browser.rs` is the other side.

/** @import { Reply, Request } from "./messages.js" */

/** About 200 KiB of stack, since each of these calls pushes 256 arguments. */
const PROBE_DEPTH = 100;
const PADDING = new Array(256).fill(0);

let request = new Uint8Array();
let answer = "";
let deadline = 0;
let skipped = 0;
let switchCount = 0;
/** @type {{ memory: WebAssembly.Memory, answer: (length: number) => void, resume: () => void } | undefined} */
let engine;

/** @type {((work: () => void) => () => Promise<void>) | undefined} */
const promising = Reflect.get(WebAssembly, "promising");
/** @type {(() => Promise<void>) | undefined} */
let resumeElsewhere;

/** @type {(depth: number, ...padding: number[]) => number} */
const descend = depth => (depth === 0 ? 0 : 1 + descend(depth - 1, ...PADDING));

const worker = {
  now: () => Date.now() + skipped,
  skip: (/** @type {number} */ milliseconds) => (skipped += milliseconds),
  is_late: () => performance.now() > deadline,
  // WebAssembly cannot catch the overflow of the browser's stack, so this finds the end before it does.
  has_stack_room() {
    try {
      return descend(PROBE_DEPTH) > 0;
    } catch {
      return false;
    }
  },
  can_switch_stacks: () => promising !== undefined,
  // Such a function runs on a stack of its own, and runs to its end at once if it never suspends.
  switch_stacks() {
    switchCount++;
    try {
      if (engine && promising) (resumeElsewhere ??= promising(engine.resume))().catch(() => {});
    } catch {
      // A browser may have only so many stacks. The engine sees that its work was not begun.
    }
  },
  request_byte: (/** @type {number} */ index) => request[index],
  deliver(/** @type {number} */ start, /** @type {number} */ length) {
    if (engine) answer = new TextDecoder().decode(new Uint8Array(engine.memory.buffer, start >>> 0, length));
  },
};

/**
 * @param {{ module: WebAssembly.Module, question: Request }} message
 * @returns {Reply}
 */
function reply({ module, question }) {
  try {
    engine ??= /** @type {NonNullable<typeof engine>} */ (new WebAssembly.Instance(module, { worker }).exports);
    request = new TextEncoder().encode(JSON.stringify(question));
    deadline = performance.now() + question.seconds * 1000;
    skipped = switchCount = 0;
    engine.answer(request.length);
    return { ...JSON.parse(answer), memoryBytes: engine.memory.buffer.byteLength };
  } catch (error) {
    const isOverflow = error instanceof Error && (["RangeError", "InternalError"].includes(error.name) || switchCount > 0);
    return { failure: isOverflow ? "RangeError: this is nested too deeply for the browser's stack" : `Stopped: eqeq itself failed (${error})` };
  }
}

onmessage = ({ data }) => postMessage(reply(data));
