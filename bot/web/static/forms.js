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
 * @param {HTMLFormElement} form
 * @param {URLSearchParams} values
 */
export function fill(form, values) {
  while (values.has(`item-${rowsOf(form).length}-name`) && addRow(form));
  for (const field of form.elements) {
    if (!(field instanceof HTMLInputElement || field instanceof HTMLSelectElement)) continue;
    if (field instanceof HTMLInputElement && ["checkbox", "radio"].includes(field.type)) {
      field.checked = values.get(field.name) === field.value;
    } else {
      field.value = values.get(field.name) ?? field.value;
    }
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
