// IPP's keywords and the API's numbers, as people say them.
import { _, ngettext } from "./gettext.js";

/** @type {Record<string, string>} */
const phrases = {
  "one-sided": _("One-sided"),
  "two-sided-long-edge": _("Two-sided, long edge"),
  "two-sided-short-edge": _("Two-sided, short edge"),
  "saddle-stitch": _("Booklet"),
  "flat-stitch": _("Sheets folded singly"),
  "cut-and-stack": _("Cut and stack"),
  color: _("Colour"),
  monochrome: _("Black and white"),
  "cover-open": _("Cover open"),
  "door-open": _("Door open"),
  "marker-supply-empty": _("Ink or toner empty"),
  "marker-supply-low": _("Ink or toner low"),
  "media-empty": _("Out of paper"),
  "media-jam": _("Paper jam"),
  "media-low": _("Paper low"),
  "media-needed": _("Paper needed"),
  "output-area-full": _("Output bin full"),
  "toner-empty": _("Toner empty"),
  "toner-low": _("Toner low"),
};

/** @type {Record<string, [string, string]>} */
const jobStates = {
  pending: ["", _("Waiting")],
  "pending-held": ["wait", _("Held")],
  processing: ["busy", _("Printing")],
  "processing-stopped": ["bad", _("Stopped")],
  completed: ["good", _("Printed")],
  canceled: ["", _("Cancelled")],
  aborted: ["bad", _("Failed")],
};

/** @param {string} keyword */
export function phrase(keyword) {
  return phrases[keyword] || keyword.charAt(0).toUpperCase() + keyword.slice(1).replace(/-/g, " ");
}

/**
 * @param {string} state
 * @returns {[string, string]} A tone and a word.
 */
export function jobState(state) {
  return jobStates[state] || ["", state];
}

/** @param {{user: string, verified: boolean}} job */
export function userName({ user, verified }) {
  return verified ? user : _("{user} (unverified)", { user });
}

/** @param {string} name As PWG 5101.1 has it, such as iso_a4_210x297mm. */
export function paperName(name) {
  const [family, size, measures] = name.split("_");
  if (!measures) return name;
  if (family === "custom" || /^\d/.test(size)) return measures;
  return (family === "jis" ? "JIS " : "") + phrase(size);
}

/**
 * @param {number} number
 * @param {"page" | "colour page" | "side" | "sheet" | "banner sheet" | "job" | "record"} noun
 */
export function count(number, noun) {
  return {
    page: ngettext("{count} page", "{count} pages", number),
    "colour page": ngettext("{count} colour page", "{count} colour pages", number),
    side: ngettext("{count} side", "{count} sides", number),
    sheet: ngettext("{count} sheet", "{count} sheets", number),
    "banner sheet": ngettext("{count} banner sheet", "{count} banner sheets", number),
    job: ngettext("{count} job", "{count} jobs", number),
    record: ngettext("{count} record", "{count} records", number),
  }[noun];
}

/**
 * @param {number} amount
 * @param {string | null | undefined} currency
 */
export function money(amount, currency) {
  const digits = { minimumFractionDigits: 2, maximumFractionDigits: 4 };
  return `${amount.toLocaleString(undefined, digits)} ${currency || ""}`.trim();
}

/** @param {number} bytes */
export function fileSize(bytes) {
  const units = [_("bytes"), "KiB", "MiB", "GiB", "TiB"];
  const power = Math.floor(Math.log2(Math.max(bytes, 1)) / 10);
  return `${(bytes / 1024 ** power).toLocaleString(undefined, { maximumFractionDigits: 1 })} ${units[power]}`;
}

/** @param {string} time Today's gets no date. */
export function shortTime(time) {
  const date = new Date(time);
  const today = date.toDateString() === new Date().toDateString();
  return date.toLocaleString(undefined, { dateStyle: today ? undefined : "medium", timeStyle: "short" });
}

/** @param {string | null} time */
export function fullTime(time) {
  return time && new Date(time).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "long" });
}
