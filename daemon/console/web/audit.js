// For administrators: from a page's code to its job, and searches of the audit log.

import { get } from "./api.js";
import { Notice, badge, button, element, facts, field, fill, form, select } from "./dom.js";
import { _ } from "./gettext.js";
import { count, fullTime, jobState, shortTime, userName } from "./words.js";

const headings = [_("Job"), _("Ended"), _("User"), _("Title"), _("Queue"), _("State"), _("Pages"),
  _("Sheets"), _("Code")];

/** @param {AuditRecord} record */
function traceCard(record) {
  return element("section", { class: "card stack" },
    record.intact === false && element("p", { class: "notice bad" },
      _("The audit log has been changed, so this record may not be as it was written.")),
    element("div", { class: "spread" }, element("h2", {}, _("Sent by {user}", { user: record.user })),
      record.verified ? badge("good", _("Verified name")) : badge("wait", _("Claimed name, not verified"))),
    facts([
      [_("Code"), element("code", {}, record.trace)],
      [_("Title"), record.title],
      [_("From"), record.host],
      [_("Submitted"), fullTime(record.submitted)],
      [_("Released by"), record.released_by],
      [_("Started"), fullTime(record.started)],
      [_("Finished"), fullTime(record.finished)],
      [_("Printer"), _("{printer}, through the queue {queue}",
        { printer: record.printer, queue: record.queue })],
      [_("Job"), `${record.job}: ${jobState(record.state)[1].toLowerCase()}`],
      [_("Outcome"), record.message],
      [_("Size"), `${count(record.pages, "page")}, ${count(record.sheets, "sheet")}`],
      ["SHA-256", element("code", {}, record.sha256)],
    ]));
}

/** @param {Page} page */
export async function traceView(page) {
  const code = element("input", {
    name: "code", class: "code", required: true, placeholder: "7KXA-40MP-9HTC", autocomplete: "off",
    spellcheck: "false", value: page.parameters.get("code"),
  });
  const notice = new Notice();
  const result = element("div", { "aria-live": "polite" });
  const trace = () => notice.attempt(async () => {
    fill(result);
    const typed = encodeURIComponent(code.value.replace(/[./]/g, "-"));
    fill(result, traceCard(await get(`trace/${typed}`, page.signal)));
  });
  fill(page.root, element("h1", {}, _("Trace a page")),
    element("p", { class: "lead" },
      _("Type or scan the code on the page. Case and look-alikes do not matter.")),
    form({ class: "filters" }, trace, field(_("Code"), code), element("button", { class: "primary" },
      _("Trace"))),
    notice.node, result);
  code.focus();
  if (code.value) await trace();
}

/**
 * The filled fields of a form, as a query.
 * @param {HTMLFormElement} filters
 */
export function filterQuery(filters) {
  const pairs = [...new FormData(filters)].map(([name, value]) => [name, String(value).trim()]);
  return new URLSearchParams(pairs.filter(([, value]) => value));
}

/** @param {AuditRecord} record */
function auditRow(record) {
  const cells = [
    String(record.job),
    shortTime(record.finished || record.submitted),
    userName(record),
    record.title,
    record.queue,
    badge(...jobState(record.state)),
    String(record.pages),
    String(record.sheets),
    element("a", { class: "code", href: `#trace?code=${encodeURIComponent(record.trace)}` }, record.trace),
  ];
  return element("tr", {},
    ...cells.map((cell, at) => element("td", { "data-name": headings[at] }, cell)));
}

/** @param {Page} page */
export async function auditView(page) {
  const notice = new Notice();
  const result = element("div", { class: "stack" });
  const search = () => notice.attempt(async () => {
    const query = filterQuery(filters);
    const rows = element("tbody");
    let before = "";
    const fetchRows = async () => {
      /** @type {{records: AuditRecord[], total: number, intact: boolean, fault: string}} */
      const found = await get(`audit?${query}&before=${before}`, page.signal);
      rows.append(...found.records.map(auditRow));
      found.records.forEach(({ record }) => (before = String(record)));
      older.hidden = rows.children.length >= found.total;
      return found;
    };
    const older = button(_("Show older"), () => notice.attempt(fetchRows));
    fill(result);
    const { total, intact, fault } = await fetchRows();
    if (!intact) notice.say("bad", _("The audit log fails its check."), " ", fault);
    const head = element("tr", {}, ...headings.map((text) => element("th", { scope: "col" }, text)));
    fill(result,
      element("div", { class: "spread" },
        element("p", { role: "status" }, count(total, "record"), " ",
          intact && badge("good", _("Chain verified"))),
        element("a", { class: "button", href: `/api/v1/audit.csv?${query}` }, _("Export CSV"))),
      total > 0 && element("div", { class: "card scroll", tabindex: 0 },
        element("table", { class: "audit" }, element("thead", {}, head), rows)),
      element("div", {}, older));
  });
  const ends = ["completed", "canceled", "aborted"].map((state) => [state, jobState(state)[1]]);
  const filters = form({ class: "filters" }, search,
    field(_("User"), element("input", { name: "user", placeholder: _("Any, or a*") })),
    field(_("Title has"), element("input", { name: "title" })),
    field(_("Queue"), element("input", { name: "queue" })),
    field(_("State"), select("state", [["", _("Any")], ...ends])),
    field(_("From (UTC)"), element("input", { name: "since", type: "date" })),
    field(_("To (UTC)"), element("input", { name: "until", type: "date" })),
    element("button", { class: "primary" }, _("Search")));
  fill(page.root, element("h1", {}, _("Audit log")), filters, notice.node, result);
  await search();
}
