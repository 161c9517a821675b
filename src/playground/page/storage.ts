// Work is kept in IndexedDB, which holds large files. Each tab has a record of its own, so that two do not overwrite
// each other, and a new tab starts from the latest.
import { asWorkspace, type Workspace } from '../workspace.js';

const STORE = 'workspaces';
const MOST_RECORDS = 12;
/** Names the tab's record in its own storage, and the latest in the shared one. */
const KEY = 'revdd-playground';

function outcome<T>(request: IDBRequest<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
}

let database: IDBDatabase | undefined;
/** Keys are the times at which tabs were opened. */
let ownKey = Date.now() + Math.random();

/** A duplicated tab knows the same key, but only a reloaded one may go on writing to it. */
function isReloaded(): boolean {
  return performance
    .getEntriesByType('navigation')
    .some((entry) => (entry as PerformanceNavigationTiming).type === 'reload');
}

/** Undefined on a first visit, and where the browser keeps nothing. */
export async function restore(): Promise<Workspace | undefined> {
  try {
    const opening = indexedDB.open('revdd-playground');
    opening.onupgradeneeded = () => opening.result.createObjectStore(STORE);
    database = await outcome(opening);
    const store = database.transaction(STORE, 'readwrite').objectStore(STORE);
    const keys = await outcome(store.getAllKeys());
    const [own, latest] = [sessionStorage, localStorage].map((storage) => Number(storage.getItem(KEY)));
    const key = [own, latest].find((each) => keys.includes(each));
    if (key === own && isReloaded()) ownKey = own;
    for (const old of keys.slice(0, -MOST_RECORDS)) if (old !== key) store.delete(old);
    return key === undefined ? undefined : asWorkspace(await outcome(store.get(key)));
  } catch {
    return undefined;
  }
}

/** Resolves to false if the browser does not keep it. */
export function keep(workspace: Workspace): Promise<boolean> {
  return new Promise((resolve) => {
    try {
      const transaction = (database as IDBDatabase).transaction(STORE, 'readwrite');
      transaction.objectStore(STORE).put(workspace, ownKey);
      transaction.oncomplete = () => resolve(true);
      transaction.onabort = () => resolve(false);
      transaction.commit();
      for (const storage of [sessionStorage, localStorage]) storage.setItem(KEY, String(ownKey));
    } catch {
      resolve(false);
    }
  });
}
