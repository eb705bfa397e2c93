// Carries out the session's writes to the user's list, and reports the list back.
// Its Python side is mcf_core/ui/own/storage.py.
import { purgeEntries, storeChange, storedBody, storedEntries } from "./database.js";
import { isScriptRunning } from "./streamlit.js";

/**
 * @typedef {import("./database.js").Change} StoredChange
 * @typedef {StoredChange & {number: number, copyOf?: string}} Write
 * @typedef {{session: string, writes: Write[], wanted: {id: string, request: string} | null}} StorageRequests
 */

const DAY_IN_SECONDS = 86_400;
const otherTabs = new BroadcastChannel("mcf-networks");

/** Changes that are not stored yet, or that failed. They last while the tab is open. @type {Map<string, StoredChange>} */
const unsaved = new Map();
/** @type {"full" | "refused" | null} */
let storageError = null;
let progress = { session: "", done: 0, report: "" };
let serial = 0;
/** @type {StreamlitComponent<StorageRequests> | undefined} */
let latestComponent;
const yesterday = Date.now() / 1000 - DAY_IN_SECONDS;
let queue = purgeEntries(({ deleted }) => (deleted ?? Infinity) < yesterday).catch(() => {});

/** @param {unknown} error */
const isFull = (error) => error instanceof DOMException && error.name === "QuotaExceededError";

/** @param {string} id */
async function bodyOf(id) {
  return unsaved.get(id)?.body ?? (await storedBody(id).catch(() => undefined));
}

/** @param {Write} write */
async function queueWrite({ id, fields, body, base, copyOf }) {
  const earlier = unsaved.get(id);
  unsaved.set(id, {
    id,
    fields: { ...earlier?.fields, ...fields },
    body: body ?? earlier?.body ?? (copyOf && (await bodyOf(copyOf))),
    base: earlier?.base ?? base,
  });
}

/** Remove a deleted entry from the store at once. This tab can still undo that. @param {StoredChange} change */
async function makeRoom(change) {
  const entry = (await storedEntries()).find(({ id }) => id === change.id);
  unsaved.set(change.id, { ...change, fields: { ...entry, ...change.fields }, body: await bodyOf(change.id) });
  await purgeEntries(({ id }) => id === change.id);
}

/** Deletions go first, so that a full store can reuse the space of deleted networks. */
async function storeUnsaved() {
  const rank = (/** @type {StoredChange} */ change) => (change.fields.deleted ? 0 : 1);
  for (const change of [...unsaved.values()].sort((a, b) => rank(a) - rank(b))) {
    try {
      await storeChange(change, progress.session).catch(async (error) => {
        if (!isFull(error) || change.fields.deleted) throw error;
        await purgeEntries(({ deleted }) => Boolean(deleted));
        await storeChange(change, progress.session);
      });
      unsaved.delete(change.id);
    } catch (error) {
      storageError = isFull(error) ? "full" : "refused";
      // A full store may not even take the note that an entry is deleted.
      if (isFull(error) && change.fields.deleted) await makeRoom(change);
    }
  }
  otherTabs.postMessage("changed");
}

async function listEntries() {
  const stored = await storedEntries().catch(() => []);
  /** @type {Map<string, object>} */
  const entries = new Map(stored.map((entry) => [entry.id, entry]));
  for (const { id, fields } of unsaved.values()) entries.set(id, { ...entries.get(id), ...fields });
  return [...entries.values()];
}

/**
 * Streamlit sends the values of all widgets with each report. During a run some are out of date,
 * and the server would mistake them for the user's choice. So a report waits for the run to end.
 */
async function runHasEnded() {
  while (isScriptRunning()) await new Promise((resume) => setTimeout(resume, 50));
}

/** Stores the session's new writes, and reports the list to the session if it has changed. */
async function exchange() {
  if (!latestComponent) return;
  const { session, writes, wanted } = latestComponent.data;
  if (session !== progress.session) progress = { session, done: 0, report: "" };
  const due = writes.filter((write) => write.number > progress.done);
  for (const write of due) {
    await queueWrite(write);
    progress.done = write.number;
  }
  if (due.length) await storeUnsaved();
  const report = {
    session,
    done: progress.done,
    entries: await listEntries(),
    unsaved: [...unsaved.keys()],
    storageError,
    request: wanted?.request,
  };
  if (JSON.stringify(report) === progress.report) return;
  progress.report = JSON.stringify(report);
  const body = wanted && (await bodyOf(wanted.id));
  const number = (serial += 1);
  // Not awaited: later writes must be stored even while a long solve keeps the run going.
  runHasEnded().then(() => {
    if (number === serial) latestComponent?.setStateValue("report", { ...report, serial, body });
  });
}

/** Exchanges run one at a time. The component's element is marked as busy until the last has ended. */
function queueExchange() {
  const last = (queue = queue.then(exchange).catch(reportError));
  latestComponent?.parentElement.setAttribute("aria-busy", "true");
  last.then(() => last === queue && latestComponent?.parentElement.setAttribute("aria-busy", "false"));
}

otherTabs.onmessage = queueExchange;
addEventListener("beforeunload", (event) => {
  if ([...unsaved.values()].some(({ body, fields }) => body && !fields.deleted)) event.preventDefault();
});

/** @param {StreamlitComponent<StorageRequests>} component */
export default function (component) {
  latestComponent = component;
  queueExchange();
}
