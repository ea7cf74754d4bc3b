// Jobs as they go. "My jobs" is the release station at the printer.

import { get, poll, post } from "./api.js";
import {
  Notice, badge, button, check, element, field, fill, form, openDialog, select, switcher, updateRows,
} from "./dom.js";
import { _ } from "./gettext.js";
import { count, fileSize, jobState, shortTime, userName } from "./words.js";

const jobsAtOnce = 50;
const mostJobs = 1000;

/** @param {Job} job */
export function jobProgress({ pages, sheets, bytes, composed, inspection }) {
  if (composed && composed.sheets > sheets) {
    return `${count(composed.pages, "page")}, ${count(composed.sheets, "sheet")}`;
  }
  if (sheets > 0) return `${count(pages, "page")}, ${count(sheets, "sheet")}`;
  return inspection ? count(inspection.pages, "page") : fileSize(bytes);
}

class JobList {
  /** @param {Page} page */
  constructor(page) {
    this.page = page;
    this.mine = false;
    this.limit = jobsAtOnce;
    /** Counts refreshes, so that a slow answer cannot follow a later one. */
    this.turn = 0;
    /** @type {Job[]} */
    this.releasable = [];
    this.notice = new Notice();
    this.rows = element("ul", { class: "jobs card", "aria-label": _("Jobs") });
    this.empty = element("p", { class: "empty", hidden: true });
    this.releaseAll = button("", () => this.act(this.releasable, "release"),
      { class: "primary", hidden: true });
    this.more = button(_("Show more"), () => {
      this.limit = Math.min(this.limit + jobsAtOnce, mostJobs);
      return this.notice.attempt(() => this.refresh());
    }, { hidden: true });
  }

  async refresh() {
    const turn = ++this.turn;
    /** @type {{jobs: Job[], total: number}} */
    const { jobs, total } = await get(`jobs?mine=${this.mine}&limit=${this.limit}`, this.page.signal);
    if (turn !== this.turn) return;
    updateRows(this.rows, jobs, (job) => String(job.id), (job) => this.row(job));
    this.releasable = jobs.filter((job) =>
      job.mine && job.state === "pending-held" && !job.awaits_turn && this.mayRelease(job) &&
      job.release_at.length < 2);
    this.releaseAll.hidden = !this.mine || this.releasable.length < 2;
    this.releaseAll.textContent = _("Release all {count}", { count: this.releasable.length });
    this.more.hidden = total <= this.limit || this.limit === mostJobs;
    this.empty.hidden = total > 0;
    this.empty.textContent = this.mine ? _("You have no jobs. Those that wait for your release come here.")
      : _("There are no jobs.");
  }

  /** @param {Job} job */
  mayRelease(job) {
    if (job.needs_approval) return this.page.session.admin;
    return job.controlled && (!job.locked || this.page.session.verified);
  }

  /**
   * @param {Job[]} jobs
   * @param {string} action
   */
  act(jobs, action) {
    return this.notice.attempt(async () => {
      for (const job of jobs) await post(this.page.session, `jobs/${job.id}/${action}`);
      await this.refresh();
    });
  }

  /** @param {Job} job */
  askPassword(job) {
    const password = element("input", { name: "job-password", type: "password", required: true });
    const notice = new Notice();
    const release = () => notice.attempt(async () => {
      await post(this.page.session, `jobs/${job.id}/release`, { password: password.value });
      dialog.close();
      await this.refresh();
    });
    const dialog = openDialog(this.page.root, { "aria-label": _("Release job {job}", { job: job.id }) },
      form({ class: "stack" }, release,
        element("h2", {}, _("Release job {job}", { job: job.id })), field(_("The job's password"), password),
        notice.node,
        element("div", { class: "actions" },
          element("button", { class: "primary" }, _("Release")), button(_("Close"), () => dialog.close()))));
  }

  /** @param {Job} job */
  askPrinter(job) {
    const at = select("at", job.release_at.map((name) => [name, name]));
    const anyway = element("input", { name: "anyway", type: "checkbox" });
    const notice = new Notice();
    const release = () => notice.attempt(async () => {
      await post(this.page.session, `jobs/${job.id}/release`, { at: at.value, anyway: anyway.checked });
      dialog.close();
      await this.refresh();
    });
    const dialog = openDialog(this.page.root, { "aria-label": _("Release job {job}", { job: job.id }) },
      form({ class: "stack" }, release,
        element("h2", {}, _("Release job {job}", { job: job.id })), field(_("Print it at"), at),
        check(_("Even if that printer cannot do all of it"), anyway), notice.node,
        element("div", { class: "actions" },
          element("button", { class: "primary" }, _("Print there")), button(_("Close"), () =>
            dialog.close()))));
  }

  /** @param {Job} job */
  actions(job) {
    /** @type {(label: string, look: string, action: () => unknown) => HTMLElement} */
    const make = (label, look, action) =>
      button(label, action, { class: look, "aria-label": _("{action} job {job}", { action: label,
        job: job.id }) });
    const release = () => {
      if (job.awaits_turn && this.mayRelease(job)) {
        return make(_("Print the backs"), "primary", () => this.act([job], "release"));
      }
      if (job.needs_approval) {
        return this.mayRelease(job) && make(_("Approve"), "primary", () => this.act([job], "release"));
      }
      if (this.mayRelease(job) && job.release_at.length > 1) {
        return make(_("Release"), "primary", () => this.askPrinter(job));
      }
      if (this.mayRelease(job)) return make(_("Release"), "primary", () => this.act([job], "release"));
      if (job.has_password) return make(_("Release"), "primary", () => this.askPassword(job));
      return job.controlled && element("a", { class: "button", href: "#sign-in" }, _("Sign in to release"));
    };
    return element("div", { class: "actions" },
      job.state === "pending-held" && release(),
      job.controlled && job.state === "pending" && make(_("Hold"), "", () => this.act([job], "hold")),
      job.controlled && !job.finished && make(_("Cancel"), "danger", () => this.act([job], "cancel")));
  }

  /** @param {Job} job */
  row(job) {
    const place = job.printer && job.printer !== job.queue
      ? _("{queue}, at {printer}", { queue: job.queue, printer: job.printer }) : job.queue;
    const details = [_("Job {job}", { job: job.id }), userName(job), place, shortTime(job.submitted),
      jobProgress(job)];
    if (job.cost) details.push(job.cost);
    const printing = job.state === "processing" && job.reasons.includes("job-printing");
    const yours = job.locked && !job.needs_approval && job.mine && this.mayRelease(job);
    const message = yours ? _("Waiting for you to release it.") : job.state !== "completed" && job.message;
    return element("li", {},
      badge(...jobState(job.state)),
      element("div", {},
        job.title === null ? element("p", { class: "quiet" }, _("Private")) : element("h2", {}, job.title),
        element("p", { class: "quiet" },
          ...details.flatMap((text) => [" · ", element("bdi", {}, text)]).slice(1)),
        printing ? element("progress", { "aria-label": _("Printing") })
          : message && element("p", {}, message)),
      this.actions(job));
  }
}

/** @param {Page} page */
export async function jobsView(page) {
  const list = new JobList(page);
  /** @param {number} index */
  const choose = (index) => {
    list.mine = index === 0;
    list.notice.attempt(() => list.refresh());
  };
  const whose = switcher(_("Whose jobs"), [_("My jobs"), _("All jobs")], choose, page.session.user ? 0 : 1);
  fill(page.root,
    element("div", { class: "spread heading" }, element("h1", {}, _("Jobs")),
      element("div", { class: "actions" }, list.releaseAll,
        page.session.user ? whose : element("a", { href: "#sign-in" },
          _("Sign in to see and release yours")))),
    list.notice.node, list.rows, list.empty, list.more);
  poll(page.signal, 1000, () => list.refresh());
}
