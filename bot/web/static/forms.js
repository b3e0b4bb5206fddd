// The behaviour of forms that needs no server: what shows, more rows, and putting values back.

const MAX_ROWS = 100;

/**
 * @param {HTMLFormElement} form
 * @returns {URLSearchParams}
 */
export function valuesOf(form) {
  return new URLSearchParams([...new FormData(form)].map(([name, value]) => [name, String(value)]));
}

/**
 * What has been changed since the form was shown, and its key. All else may differ next time.
 * @param {HTMLFormElement} form
 * @returns {URLSearchParams}
 */
export function changesOf(form) {
  const [now, pristine] = [valuesOf(form), /** @type {HTMLFormElement} */ (form.cloneNode(true))];
  pristine.reset();
  const before = valuesOf(pristine);
  const names = [...new Set([...now.keys(), ...before.keys()])];
  const changed = names.filter((name) => name === "key" || now.get(name) !== before.get(name));
  return new URLSearchParams(changed.map((name) => [name, now.get(name) ?? ""]));
}

/**
 * Put changes back, and unfold them, so that none is saved unseen.
 * @param {HTMLFormElement} form
 * @param {URLSearchParams} changes
 */
export function fill(form, changes) {
  const rows = [...changes.keys()].map((name) => Number(/^item-(\d+)/.exec(name)?.[1] ?? -1));
  while (rowsOf(form).length <= Math.max(...rows) && addRow(form));
  for (const row of new Set(rows)) showOthers(form.querySelector(`[data-others="${row}"]`));
  for (const field of form.querySelectorAll("input, select")) {
    const value = changes.get(field.getAttribute("name") ?? "");
    if (value === null) continue;
    if (field instanceof HTMLSelectElement) {
      if ([...field.options].some((option) => option.value === value)) field.value = value;
    } else if (field instanceof HTMLInputElement) {
      if (["checkbox", "radio"].includes(field.type)) field.checked = field.value === value;
      else field.value = value;
    }
    field.closest("details")?.setAttribute("open", "");
  }
}

/**
 * Show the parts that go with what is chosen, and always one empty item.
 * @param {HTMLFormElement} form
 */
export function arrange(form) {
  const values = valuesOf(form);
  const holds = (/** @type {string} */ wish) => {
    const [name, value] = wish.split("=");
    return values.get(name) === value;
  };
  for (const part of form.querySelectorAll("[data-when]")) {
    part.toggleAttribute("hidden", !part.getAttribute("data-when")?.split(" ").some(holds));
  }
  for (const part of form.querySelectorAll("[data-shows]")) {
    part.textContent = values.get(part.getAttribute("data-shows") ?? "");
  }
  const last = rowsOf(form).length - 1;
  if (values.get(`item-${last}-name`) || values.get(`item-${last}-price`)) addRow(form);
}

/**
 * In a large group an item comes with only its own people. This adds the rest, in its button's place.
 * @param {Element | null} button
 */
export function showOthers(button) {
  const [form, chips] = [button?.closest("form"), button?.parentElement];
  const row = form?.querySelector("template")?.content.cloneNode(true);
  if (!(button && chips && row instanceof DocumentFragment)) return;
  const shown = new Set([...chips.querySelectorAll("input")].map((field) => field.name));
  for (const field of row.querySelectorAll("input")) {
    field.name = field.name.replace("ROW", button.getAttribute("data-others") ?? "");
    if (field.type === "checkbox" && !shown.has(field.name)) button.before(field.parentElement ?? field);
  }
  button.remove();
}

/**
 * An answer to a question stays with its form, since a second question may follow.
 * @param {HTMLFormElement} form
 * @param {HTMLButtonElement} button
 */
export function keepAnswer(form, button) {
  if (!button.hasAttribute("data-answer")) dropAnswers(form); // it is a fresh start
  const field = document.createElement("input");
  Object.assign(field, { type: "hidden", name: button.name, value: button.value });
  field.dataset.answer = "";
  form.append(field);
}

/**
 * They were about what the form said then.
 * @param {HTMLFormElement} form
 */
export function dropAnswers(form) {
  for (const each of form.querySelectorAll("[data-answer]")) each.remove();
}

/** @param {HTMLFormElement} form */
function rowsOf(form) {
  return form.querySelectorAll("[data-row]");
}

/** @param {HTMLFormElement} form */
function addRow(form) {
  const count = rowsOf(form).length;
  const row = form.querySelector("template")?.content.cloneNode(true);
  if (!(row instanceof DocumentFragment) || count >= MAX_ROWS) return false;
  for (const field of row.querySelectorAll("input")) field.name = field.name.replace("ROW", `${count}`);
  form.querySelector("[data-rows]")?.append(row);
  return true;
}
