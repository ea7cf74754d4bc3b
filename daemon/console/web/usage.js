// For administrators: pages and sheets by day, user, group, queue and printer, and what they cost.

import { get } from "./api.js";
import { filterQuery } from "./audit.js";
import { grantCard } from "./balance.js";
import { Notice, element, field, fill, form } from "./dom.js";
import { _ } from "./gettext.js";
import { count, money } from "./words.js";

const dayMilliseconds = 24 * 60 * 60 * 1000;
const mostDays = 92;
const mostMonths = 120;

/** @param {number} time */
function isoDay(time) {
  return new Date(time).toISOString().slice(0, 10);
}

/** @param {Usage[]} rows */
function peakOf(rows) {
  return rows.reduce((most, { pages, sheets }) => Math.max(most, pages, sheets), 1);
}

/**
 * @param {Usage} usage
 * @param {number} peak
 */
function bars(usage, peak) {
  return /** @type {const} */ (["pages", "sheets"]).map((measure) => {
    const bar = element("span", { class: `bar ${measure}` });
    bar.style.setProperty("--share", `${(100 * usage[measure]) / peak}%`);
    return bar;
  });
}

/**
 * Every day of the period, idle ones too, or every month of a long one.
 * @param {Usage[]} days
 * @param {string} since
 * @param {string} until
 */
function periods(days, since, until) {
  const last = Date.parse(until);
  const first = Math.max(Date.parse(since), last - mostMonths * 31 * dayMilliseconds);
  const letters = last - first > mostDays * dayMilliseconds ? "YYYY-MM".length : "YYYY-MM-DD".length;
  /** @type {Map<string, Usage>} */
  const totals = new Map();
  for (let time = first; time <= last; time += dayMilliseconds) {
    const name = isoDay(time).slice(0, letters);
    totals.set(name, { name, jobs: 0, pages: 0, impressions: 0, sheets: 0, color_sides: 0, cost: 0 });
  }
  for (const day of days) {
    const total = totals.get(day.name.slice(0, letters));
    if (total) Object.assign(total, { pages: total.pages + day.pages, sheets: total.sheets + day.sheets });
  }
  return [...totals.values()];
}

/** @param {Usage[]} columns */
function timeChart(columns) {
  const peak = peakOf(columns);
  /** @param {Usage} usage */
  const column = (usage) => {
    const label = `${usage.name}: ${count(usage.pages, "page")}, ${count(usage.sheets, "sheet")}`;
    return element("div", { role: "img", title: label, "aria-label": label }, ...bars(usage, peak));
  };
  /** @type {(measure: string, label: string) => HTMLElement} */
  const key = (measure, label) => element("span", {}, element("span", { class: `key ${measure}` }), label);
  return element("section", { class: "card stack tight" },
    element("div", { class: "spread" }, element("h2", {}, _("Over time")),
      element("div", { class: "actions quiet" }, key("pages", _("pages")), key("sheets", _("sheets")))),
    element("p", { class: "quiet" }, peak.toLocaleString()),
    element("div", { class: "chart" }, ...columns.map(column)),
    element("div", { class: "spread quiet" },
      ...[columns[0], columns[columns.length - 1]].map(({ name }) => element("span", {}, name))));
}

/**
 * @param {string} subject
 * @param {string} title
 * @param {Usage[]} rows
 * @param {boolean} priced
 */
function ranking(subject, title, rows, priced) {
  const peak = peakOf(rows);
  /** @param {Usage} usage */
  const row = (usage) => element("tr", {}, element("th", { scope: "row" }, usage.name),
    element("td", { class: "bars" }, ...bars(usage, peak)),
    ...[usage.jobs, usage.pages, usage.sheets].map((number) => element("td", {}, number.toLocaleString())),
    priced && element("td", {}, money(usage.cost, "")));
  const headings = [subject, "", _("Jobs"), _("Pages"), _("Sheets"), ...(priced ? [_("Cost")] : [])]
    .map((text) => element("th", { scope: "col" }, text));
  return element("section", { class: "card" }, element("h2", {}, title),
    element("table", { class: "ranking" }, element("thead", {}, element("tr", {}, ...headings)),
      element("tbody", {}, ...[...rows].sort((a, b) => b.sheets - a.sheets).map(row))));
}

/** @param {Page} page */
export async function usageView(page) {
  const monthAgo = isoDay(Date.now() - 29 * dayMilliseconds);
  const since = element("input", { name: "since", type: "date", required: true, value: monthAgo });
  const until = element("input", { name: "until", type: "date", required: true, value: isoDay(Date.now()) });
  const notice = new Notice();
  const result = element("div", { class: "stack" });
  const show = () => notice.attempt(async () => {
    fill(result);
    const query = filterQuery(filters);
    /** @type {UsageReport} */
    const { total, currency, users, groups, queues, printers, days } = await get(`usage?${query}`,
      page.signal);
    if (total.jobs === 0) return fill(result, element("p", { class: "empty" }, _("No such job ended then.")));
    const figures = {
      [_("Jobs")]: total.jobs, [_("Pages")]: total.pages,
      [_("Printed sides")]: total.impressions, [_("Sheets")]: total.sheets,
    };
    /** @type {[string, string, Usage[]][]} */
    const subjects = [[_("User"), _("By user"), users], [_("Group"), _("By group"), groups],
      [_("Queue"), _("By queue"), queues], [_("Printer"), _("By printer"), printers]];
    fill(result,
      element("div", { class: "totals" }, ...Object.entries(figures).map(([name, number]) =>
        element("p", { class: "card" }, element("strong", {}, number.toLocaleString()), name))),
      timeChart(periods(days, since.value, until.value)),
      element("div", { class: "spread" },
        element("p", {}, (total.cost > 0 || total.color_sides > 0) &&
          _("These jobs cost {cost}, with {sides} in colour.",
            { cost: money(total.cost, currency), sides: count(total.color_sides, "side") })),
        element("a", { class: "button", href: `/api/v1/usage.csv?${query}` }, _("Export as CSV"))),
      element("div", { class: "cards" },
        ...subjects.map(([subject, title, rows]) => rows.length > 0 && ranking(subject, title, rows,
          total.cost > 0))));
  });
  const filters = form({ class: "filters" }, show, field(_("From (UTC)"), since), field(_("To (UTC)"), until),
    field(_("User"), element("input", { name: "user", placeholder: _("Any") })),
    field(_("Queue"), element("input", { name: "queue", placeholder: _("Any") })),
    element("button", { class: "primary" }, _("Show")));
  fill(page.root, element("h1", {}, _("Usage")), filters, notice.node,
    element("div", { class: "stack" }, result, grantCard(page)));
  await show();
}
