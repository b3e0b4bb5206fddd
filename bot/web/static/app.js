// Fetches a screen or posts a form, with the launch data added, and swaps the answer in.

import { connect, initData, on, post } from "./bridge.js";
import { forgetOld, recall, remember } from "./drafts.js";
import { arrange, changesOf, dropAnswers, fill, keepAnswer, showOthers, valuesOf } from "./forms.js";

/** @typedef {{ ok: boolean, text: string, next: string | null }} Answer */

const PATIENCE_MILLISECONDS = 20_000;
const TYPING_MILLISECONDS = 150;
const TOAST_MILLISECONDS = 4000;
const TRAIL = `allsquare trail ${location.search} ${new URLSearchParams(initData).get("hash")?.slice(0, 12)}`;

/** @type {string[]} The screens that led here, and this one last. */
let trail = [];
let latest = 0; // an answer that a later request has overtaken is dropped
let typing = 0;
let toasting = 0;
let isSaving = false;

/**
 * Nothing comes back if the connection fails.
 * @param {string} path
 * @param {URLSearchParams} [body]
 * @returns {Promise<Answer | undefined>}
 */
async function ask(path, body) {
  const stop = new AbortController();
  const timer = setTimeout(() => stop.abort(), PATIENCE_MILLISECONDS);
  try {
    const response = await fetch(path, {
      ...(body && { method: "POST", body }),
      headers: { Authorization: `tma ${initData}` },
      credentials: "omit",
      signal: stop.signal,
    });
    const answer = { ok: response.ok, text: await response.text(), next: response.headers.get("X-Then") };
    // Anything else is a proxy's own page, and says only that the bot could not be reached.
    return answer.ok || answer.text.startsWith('<div id="problem"') ? answer : undefined;
  } catch {
    return undefined;
  } finally {
    clearTimeout(timer);
  }
}

/**
 * Each element of the text takes the place of the one with its id.
 * @param {string} text
 * @param {string} [only] a selector, to take just that from a whole screen
 */
function swap(text, only) {
  const template = document.createElement("template");
  template.innerHTML = text;
  const fresh = only ? template.content.querySelectorAll(only) : template.content.children;
  for (const each of Array.from(fresh)) document.getElementById(each.id)?.replaceWith(each);
}

/**
 * @param {Answer | undefined} answer
 * @param {Element | null} [within] where the trouble arose
 */
function complain(answer, within) {
  if (answer) swap(answer.text);
  const problem = document.getElementById("problem");
  if (!problem) return;
  if (!answer) {
    const text = document.createElement("p");
    text.textContent = document.getElementById("screen")?.dataset.offline ?? "";
    problem.replaceChildren(text);
  }
  if (within && !within.contains(problem)) within.append(problem);
  problem.scrollIntoView({ block: "nearest" });
}

/**
 * @param {string[]} next the trail as it will be
 * @returns {Promise<boolean>} whether its last screen is shown
 */
async function go(next) {
  const turn = ++latest;
  clearTimeout(typing);
  const answer = await ask(next[next.length - 1]);
  if (turn !== latest) return true;
  if (!answer?.ok) {
    complain(answer);
    return false;
  }
  const stays = trail[trail.length - 1] === next[next.length - 1];
  const [top, focused] = [scrollY, document.activeElement?.id ?? ""];
  remember(TRAIL, (trail = next));
  swap(answer.text);
  arrive();
  if (stays) {
    scrollTo(0, top);
    document.getElementById(focused)?.focus({ preventScroll: true });
  }
  return true;
}

function arrive() {
  const form = mainForm();
  const draft = form && recall(draftKey(form));
  if (form && draft) fill(form, new URLSearchParams(draft));
  if (form) arrange(form);
  if (form && draft) preview(form);
  document.documentElement.lang = document.getElementById("screen")?.lang ?? "en";
  scrollTo(0, 0);
  const first = document.querySelector("[autofocus]") ?? document.querySelector("h1");
  if (first instanceof HTMLElement) first.focus({ preventScroll: true });
  post("setup_back_button", { is_visible: Boolean(document.querySelector("[data-back]")) });
  post("setup_swipe_behavior", { allow_vertical_swipe: !form });
  showMainButton();
}

function showMainButton() {
  const text = document.querySelector("[data-main]")?.textContent;
  const state = { is_active: !isSaving, is_progress_visible: isSaving };
  post("setup_main_button", text ? { is_visible: true, text, ...state } : { is_visible: false });
}

/** It discards a form's draft, which leaving in any other way keeps. */
function back() {
  const form = mainForm();
  if (form) remember(draftKey(form), undefined);
  const home = document.querySelector("[data-back]")?.getAttribute("href");
  if (home) go(trail.length > 1 ? trail.slice(0, -1) : [home]);
}

function mainForm() {
  const form = document.querySelector("form[data-draft]");
  return form instanceof HTMLFormElement ? form : null;
}

/**
 * An edit's draft is of one version, so it is never put into a later one.
 * @param {HTMLFormElement} form
 */
function draftKey(form) {
  return `allsquare draft ${form.dataset.draft} ${trail[trail.length - 1]} ${valuesOf(form).get("version")}`;
}

/** @param {HTMLFormElement} form */
async function preview(form) {
  const turn = ++latest;
  const answer = await ask(form.dataset.preview ?? "", valuesOf(form));
  if (turn !== latest) return;
  if (answer?.ok) swap(answer.text);
  else for (const stale of form.querySelectorAll("[id^=share], #verdict")) stale.replaceChildren();
}

/**
 * Only the results change, so that the focus stays where it is.
 * @param {HTMLFormElement} form
 */
async function filter(form) {
  const turn = ++latest;
  const path = `${form.getAttribute("action")}?${valuesOf(form)}`;
  const answer = await ask(path);
  if (turn !== latest) return;
  if (!answer?.ok) return complain(answer);
  remember(TRAIL, (trail = [...trail.slice(0, -1), path]));
  swap(answer.text, "#results, #problem");
}

/** @param {HTMLFormElement} form */
async function save(form) {
  if (isSaving) return;
  const key = draftKey(form);
  setSaving(true);
  const answer = await ask(form.getAttribute("action") ?? "", valuesOf(form));
  if (!answer?.ok || answer.next === null) {
    complain(answer, form);
  } else {
    remember(key, undefined);
    toast(answer.text);
    const place = trail.indexOf(answer.next);
    await go([...trail.slice(0, place < 0 ? 0 : place), answer.next]);
  }
  setSaving(false);
}

/** @param {boolean} saving */
function setSaving(saving) {
  isSaving = saving;
  document.body.classList.toggle("saving-now", saving);
  showMainButton();
}

/** @param {string} text */
function toast(text) {
  const place = document.getElementById("toast");
  if (!place) return;
  place.textContent = text;
  clearTimeout(toasting);
  toasting = setTimeout(() => place.replaceChildren(), TOAST_MILLISECONDS);
}

/** @param {Event} event */
function clicked(event) {
  if (!(event.target instanceof Element)) return;
  const copied = event.target.closest("[data-copy]")?.getAttribute("data-copy");
  if (copied) {
    toast(copied);
    navigator.clipboard?.writeText(copied).catch(() => {}); // then it can be read off the toast
  }
  showOthers(event.target.closest("[data-others]"));
  const link = event.target.closest("a[href]:not([target])");
  if (!link) return;
  event.preventDefault();
  if (link.hasAttribute("data-back")) return back();
  const kept = link.hasAttribute("data-tab") ? 0 : trail.length - Number(link.hasAttribute("data-instead"));
  go([...trail.slice(0, kept), link.getAttribute("href") ?? ""]);
}

/** @param {Event} event */
function typed({ target }) {
  const form = target instanceof Element && target.closest("form");
  if (!form) return;
  dropAnswers(form);
  clearTimeout(typing);
  if (form === mainForm()) {
    arrange(form);
    remember(draftKey(form), String(changesOf(form)));
    document.getElementById("problem")?.replaceChildren();
    typing = setTimeout(() => preview(form), TYPING_MILLISECONDS);
  } else if (form.hasAttribute("data-filters")) {
    typing = setTimeout(() => filter(form), TYPING_MILLISECONDS);
  }
}

/** @param {SubmitEvent} event */
function submitted(event) {
  event.preventDefault();
  const { target: form, submitter } = event;
  if (!(form instanceof HTMLFormElement)) return;
  clearTimeout(typing);
  if (submitter instanceof HTMLButtonElement && submitter.name) keepAnswer(form, submitter);
  if (form.getAttribute("method") === "post") save(form);
  else filter(form);
}

async function start() {
  connect();
  forgetOld();
  on("back_button_pressed", back);
  on("main_button_pressed", () => {
    const form = mainForm();
    if (form) save(form);
  });
  document.addEventListener("click", clicked);
  document.addEventListener("input", typed);
  document.addEventListener("submit", submitted);
  addEventListener("hashchange", () => location.reload()); // another launch, in the same window
  const before = recall(TRAIL);
  const [visit] = /** @type {PerformanceNavigationTiming[]} */ (performance.getEntriesByType("navigation"));
  if (before && visit?.type === "reload" && (await go(before))) return;
  const answer = await ask(`start${location.search}`);
  if (answer?.next) await go([answer.next]);
  else complain(answer);
}

start();
