// What outlasts a reload. A frame may be denied storage, and then nothing does.

import { parsed } from "./bridge.js";

const KEEP_MILLISECONDS = 24 * 3600 * 1000;

/**
 * @param {string} key
 * @returns {any}
 */
export function recall(key) {
  try {
    const { at, value } = parsed(localStorage.getItem(key));
    return Date.now() - at < KEEP_MILLISECONDS ? value : undefined;
  } catch {
    return undefined;
  }
}

/**
 * @param {string} key
 * @param {unknown} value
 */
export function remember(key, value) {
  try {
    if (value === undefined) localStorage.removeItem(key);
    else localStorage.setItem(key, JSON.stringify({ at: Date.now(), value }));
  } catch {
    // It is full, or forbidden.
  }
}

export function forgetOld() {
  try {
    for (const key of Object.keys(localStorage)) {
      if (key.startsWith("allsquare ") && recall(key) === undefined) remember(key, undefined);
    }
  } catch {
    // It is forbidden.
  }
}
