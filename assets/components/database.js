// The user's networks in IndexedDB. mcf_core/ui/own/records.py describes entries and bodies.

/**
 * @typedef {object} Entry
 * @property {string} id
 * @property {string} name
 * @property {string} digest
 * @property {number} created
 * @property {number | null} deleted
 * @property {string} [writer] the session that last wrote the body
 *
 * @typedef {object} Change
 * @property {string} id
 * @property {Partial<Entry>} fields
 * @property {string} [body]
 * @property {string} [base] the digest of the body that this one is meant to replace
 */

/** @type {Promise<IDBDatabase> | undefined} */
let connection;

/** @template T @param {IDBRequest<T>} request @returns {Promise<T>} */
function resultOf(request) {
  return new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
}

async function openDatabase() {
  const request = indexedDB.open("mcf-networks", 1);
  request.onupgradeneeded = () => {
    request.result.createObjectStore("entries", { keyPath: "id" });
    request.result.createObjectStore("bodies");
  };
  const database = await resultOf(request);
  database.onversionchange = () => database.close();
  return database;
}

/**
 * Run `work` in one IndexedDB transaction, which is atomic and isolated from other tabs.
 * @template T
 * @param {IDBTransactionMode} mode
 * @param {(entries: IDBObjectStore, bodies: IDBObjectStore) => Promise<T>} work
 */
async function transact(mode, work) {
  let transaction;
  try {
    connection ??= openDatabase();
    transaction = (await connection).transaction(["entries", "bodies"], mode);
  } catch {
    // The browser closes a connection when the site's data is cleared.
    connection = openDatabase();
    transaction = (await connection).transaction(["entries", "bodies"], mode);
  }
  const ended = new Promise((resolve, reject) => {
    transaction.oncomplete = resolve;
    transaction.onabort = () => reject(transaction.error);
  });
  const stores = [transaction.objectStore("entries"), transaction.objectStore("bodies")];
  return (await Promise.all([work(stores[0], stores[1]), ended]))[0];
}

/** @returns {Promise<Entry[]>} */
export function storedEntries() {
  return transact("readonly", (entries) => resultOf(entries.getAll()));
}

/** @param {string} id @returns {Promise<string | undefined>} */
export function storedBody(id) {
  return transact("readonly", (_, bodies) => resultOf(bodies.get(id)));
}

/** @param {Change} change @param {string} session */
export function storeChange({ id, fields, body, base }, session) {
  return transact("readwrite", async (entries, bodies) => {
    /** @type {Entry | undefined} */
    const old = await resultOf(entries.get(id));
    if (body === undefined) {
      if (old) entries.put({ ...old, ...fields });
      return;
    }
    if (old && old.writer !== session && old.digest !== base && old.digest !== fields.digest) {
      // Another tab has edited it since this one looked. Neither edit may be lost.
      const otherId = `${id}-${old.digest}`;
      bodies.put(await resultOf(bodies.get(id)), otherId);
      entries.put({ ...old, id: otherId, name: `${old.name} (other tab)` });
    }
    bodies.put(body, id);
    entries.put({ ...old, ...fields, writer: session });
  });
}

/** @param {(entry: Entry) => boolean} isUnwanted */
export function purgeEntries(isUnwanted) {
  return transact("readwrite", async (entries, bodies) => {
    for (const { id } of (await resultOf(entries.getAll())).filter(isUnwanted)) {
      entries.delete(id);
      bodies.delete(id);
    }
  });
}
