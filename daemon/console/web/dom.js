// Builds the page from nodes. A string always becomes text, so nothing that a job says can become markup.
import { _ } from "./gettext.js";

/** @typedef {Node | string | null | false | undefined} Child */

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Record<string, string | number | boolean | null>} attributes false and null leave one out.
 * @param {...Child} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function element(tag, attributes = {}, ...children) {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== false && value !== null) made.setAttribute(name, value === true ? "" : String(value));
  }
  fill(made, ...children);
  return made;
}

/**
 * @param {Element} parent
 * @param {...Child} children
 */
export function fill(parent, ...children) {
  parent.replaceChildren(.../** @type {(Node | string)[]} */ (children.filter(Boolean)));
}

/**
 * @param {string} label
 * @param {() => unknown} action While it is at work, further presses are passed over.
 * @param {Record<string, string | boolean>} attributes
 */
export function button(label, action, attributes = {}) {
  const made = element("button", { type: "button", ...attributes }, label);
  made.addEventListener("click", () => whileBusy(made, action));
  return made;
}

/**
 * @param {Record<string, string>} attributes
 * @param {() => unknown} action
 * @param {...Child} children
 */
export function form(attributes, action, ...children) {
  const made = element("form", attributes, ...children);
  made.addEventListener("submit", (event) => {
    event.preventDefault();
    whileBusy(made, action);
  });
  return made;
}

/**
 * Disabling the control would take the keyboard's focus off it.
 * @param {HTMLElement} control
 * @param {() => unknown} action
 */
async function whileBusy(control, action) {
  if (control.hasAttribute("aria-busy")) return;
  control.setAttribute("aria-busy", "true");
  try {
    await action();
  } finally {
    control.removeAttribute("aria-busy");
  }
}

/**
 * @param {string} label
 * @param {HTMLElement} control
 */
export function field(label, control) {
  return element("label", { class: "field" }, element("span", {}, label), control);
}

/**
 * @param {string} label
 * @param {HTMLInputElement} box
 */
export function check(label, box) {
  return element("label", { class: "check" }, box, label);
}

/**
 * @param {string} name
 * @param {string[][]} choices Each is a value and its label.
 * @param {string | null} chosen
 */
export function select(name, choices, chosen = null) {
  const options = choices.map(([value, text]) =>
    element("option", { value, selected: value === chosen }, text));
  return element("select", { name }, ...options);
}

/**
 * Buttons of which one is down.
 * @param {string} label
 * @param {string[]} names
 * @param {(index: number) => void} choose Also called at once, for `first`.
 */
export function switcher(label, names, choose, first = 0) {
  /** @param {number} index */
  const press = (index) => {
    buttons.forEach((each, at) => each.setAttribute("aria-pressed", String(at === index)));
    choose(index);
  };
  const buttons = names.map((name, index) => button(name, () => press(index)));
  press(first);
  return element("div", { class: "switcher", role: "group", "aria-label": label }, ...buttons);
}

/** @param {[string, Child][]} rows Those with nothing to say are left out. */
export function facts(rows) {
  const told = rows.filter(([, value]) => value);
  const parts = told.flatMap(([name, value]) => [element("dt", {}, name), element("dd", {}, value)]);
  return element("dl", { class: "facts" }, ...parts);
}

/**
 * @param {string} tone "good", "busy", "wait", "bad", or "" for none.
 * @param {string} text
 */
export function badge(tone, text) {
  return element("span", { class: `badge ${tone}` }, text);
}

/** @param {string} text */
export function copyable(text) {
  const code = element("code", {}, text);
  const copy = button(_("Copy"), async () => {
    // Over plain HTTP a page has no clipboard, and selecting is the next best.
    /** @type {Selection} */ (getSelection()).selectAllChildren(code);
    if (!navigator.clipboard) return;
    await navigator.clipboard.writeText(text);
    copy.textContent = _("Copied");
  }, { class: "small" });
  return element("div", { class: "copyable" }, code, copy);
}

/** A line that says how something went, and is read out when it changes. */
export class Notice {
  constructor() {
    this.node = element("p", { class: "notice", role: "status" });
  }

  /**
   * @param {string} tone
   * @param {...Child} children
   */
  say(tone, ...children) {
    this.node.className = `notice ${tone}`;
    this.node.setAttribute("role", tone === "bad" ? "alert" : "status");
    fill(this.node, ...children);
  }

  /**
   * Runs `work`, and says why if it fails.
   * @param {() => Promise<unknown>} work
   */
  async attempt(work) {
    this.say("");
    try {
      await work();
    } catch (error) {
      const { name, message } = /** @type {Error} */ (error);
      if (name !== "AbortError") this.say("bad", message);
    }
  }
}

/**
 * Makes `parent` show `items`. Only rows that have changed are made again, and the focus stays in its row.
 * @template Item
 * @param {HTMLElement} parent
 * @param {Item[]} items
 * @param {(item: Item) => string} keyOf
 * @param {(item: Item) => HTMLElement} render
 */
export function updateRows(parent, items, keyOf, render) {
  const present = /** @type {HTMLElement[]} */ ([...parent.children]);
  const active = document.activeElement;
  const focused = present.find((row) => row.contains(active));
  const known = new Map(present.map((row) => [row.dataset.shows, row]));
  const rows = items.map((item) => {
    const shows = JSON.stringify(item);
    const row = known.get(shows) || render(item);
    Object.assign(row.dataset, { shows, key: keyOf(item) });
    return row;
  });
  present.filter((row) => !rows.includes(row)).forEach((row) => row.remove());
  rows.forEach((row, at) => parent.children[at] === row || parent.insertBefore(row, parent.children[at]));
  if (!active || !focused || active === document.activeElement) return;
  const successor = rows.find((row) => row.dataset.key === focused.dataset.key) || parent;
  successor.tabIndex = -1;
  // The same button or none, and never its neighbour, which does something else.
  const same = [...successor.querySelectorAll("button")].find((each) => each.isEqualNode(active));
  (same || successor).focus({ preventScroll: true });
}

/**
 * Shows a modal dialog until it is closed or the view is left.
 * @param {Element} parent
 * @param {Record<string, string>} attributes
 * @param {...Child} children
 */
export function openDialog(parent, attributes, ...children) {
  const dialog = element("dialog", attributes, ...children);
  dialog.addEventListener("close", () => dialog.remove());
  parent.append(dialog);
  dialog.showModal();
  return dialog;
}
