// Asks the engine one question at a time. A newer question replaces one that is taking long.

/** @import { Part, Reply, Request, Task } from "./messages.js" */

const TIME_LIMIT_SECONDS = 3;
/** A few things cannot be interrupted, so after this much more the worker is ended from outside. */
const GRACE_SECONDS = 2;
/** A worker never gives memory back, so one that has grown past this is replaced. */
const MOST_IDLE_BYTES = 128 << 20;

/** The build puts both of these in the page. */
const embedded = (/** @type {string} */ id) => document.getElementById(id)?.textContent ?? "";

async function compile() {
  const text = atob(embedded("engine"));
  const bytes = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) bytes[index] = text.charCodeAt(index);
  const unzipped = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
  return WebAssembly.compile(await new Response(unzipped).arrayBuffer());
}

const workerUrl = URL.createObjectURL(new Blob([embedded("worker")], { type: "text/javascript" }));
let worker = new Worker(workerUrl);
const compiled = compile();
/** @type {(() => void) | undefined} */
let abandon;

function replaceWorker() {
  worker.terminate();
  worker = new Worker(workerUrl);
}

/**
 * @param {string} message
 * @returns {Part[]}
 */
function failure(message) {
  const passage = Object.assign(document.createElement("pre"), { className: "error", textContent: message });
  return [{ kind: "error", html: passage.outerHTML }];
}

/**
 * @param {Task} task
 * @param {boolean} isModern
 * @param {number} seed
 * @returns {Promise<Part[] | undefined>} Nothing, if a newer question came first.
 */
export async function ask(task, isModern, seed) {
  const module = await compiled.catch(() => undefined);
  if (!module) return failure("This browser cannot run eqeq, which needs WebAssembly.");
  abandon?.();
  /** @type {Request} */
  const question = {
    task,
    isModern,
    seconds: TIME_LIMIT_SECONDS,
    seed,
    zone: Intl.DateTimeFormat().resolvedOptions().timeZone ?? "",
    offsetMinutes: -Math.round(new Date().getTimezoneOffset()),
  };
  return new Promise(resolve => {
    /** @type {(parts: Part[] | undefined, isWorkerSpent: boolean) => void} */
    const finish = (parts, isWorkerSpent) => {
      clearTimeout(watchdog);
      abandon = undefined;
      if (isWorkerSpent) replaceWorker();
      resolve(parts);
    };
    const timeIsUp = `Stopped: the time limit of ${TIME_LIMIT_SECONDS} seconds was reached`;
    const watchdog = setTimeout(() => finish(failure(timeIsUp), true), (TIME_LIMIT_SECONDS + GRACE_SECONDS) * 1000);
    abandon = () => finish(undefined, true);
    worker.onmessage = (/** @type {MessageEvent<Reply>} */ { data }) => {
      if ("failure" in data) finish(failure(data.failure), true);
      else finish(data.parts, data.memoryBytes > MOST_IDLE_BYTES);
    };
    worker.postMessage({ module, question });
  });
}
