// Telegram's side of the page: its launch parameters, and the events that pass both ways.

/** @typedef {Record<string, any>} Data */

const page = /** @type {Window & Data} */ (window);
const launch = new URLSearchParams(location.hash.slice(1));
/** @type {Map<string, (data: Data) => void>} */
const listeners = new Map();

export const initData = launch.get("tgWebAppData") ?? "";

/**
 * A phone has a proxy for this. On the web, the page is in a frame.
 * @param {string} name
 * @param {Data} data
 */
export function post(name, data = {}) {
  const eventType = `web_app_${name}`;
  if (page.TelegramWebviewProxy) {
    page.TelegramWebviewProxy.postEvent(eventType, JSON.stringify(data));
  } else if (window.parent !== window) {
    window.parent.postMessage(JSON.stringify({ eventType, eventData: data }), "*");
  }
}

/**
 * @param {string} name
 * @param {(data: Data) => void} listener
 */
export function on(name, listener) {
  listeners.set(name, listener);
}

export function connect() {
  page.Telegram = { WebView: { receiveEvent } };
  page.TelegramGameProxy = { receiveEvent };
  page.TelegramGameProxy_receiveEvent = receiveEvent;
  addEventListener("message", (event) => {
    if (event.source !== window.parent) return;
    const { eventType, eventData } = parsed(event.data);
    receiveEvent(eventType, eventData);
  });
  on("theme_changed", (data) => paint(data.theme_params ?? {}));
  on("safe_area_changed", (data) => inset("device", data));
  on("content_safe_area_changed", (data) => inset("content", data));
  paint(parsed(launch.get("tgWebAppThemeParams")));
  for (const name of ["ready", "expand", "request_theme"]) post(name);
  for (const name of ["request_safe_area", "request_content_safe_area"]) post(name);
}

/**
 * @param {string} name
 * @param {Data} [data]
 */
function receiveEvent(name, data) {
  listeners.get(name)?.(data ?? {});
}

/**
 * @param {unknown} text
 * @returns {Data}
 */
export function parsed(text) {
  try {
    return JSON.parse(String(text)) ?? {};
  } catch {
    return {};
  }
}

/**
 * The style sheet has a fallback for each colour, by whether the theme is dark.
 * @param {Data} theme
 */
function paint(theme) {
  const root = document.documentElement;
  const colours = Object.entries(theme).filter(([, value]) => /^#[0-9a-f]{6}$/i.test(value));
  for (const [name, value] of colours) root.style.setProperty(`--${name}`, value);
  const background = Object.fromEntries(colours).bg_color;
  const isDark = background
    ? parseInt(background.slice(3, 5), 16) < 128
    : matchMedia("(prefers-color-scheme: dark)").matches;
  root.dataset.theme = isDark ? "dark" : "light";
}

/**
 * @param {string} kind
 * @param {Data} data
 */
function inset(kind, data) {
  for (const side of ["top", "bottom"]) {
    document.documentElement.style.setProperty(`--${kind}-${side}`, `${Number(data[side]) || 0}px`);
  }
}
