// Upload a document, see its sheets, and print it.

import { get, pause, upload } from "./api.js";
import { Notice, check, element, field, fill, form, select } from "./dom.js";
import { _ } from "./gettext.js";
import { jobProgress } from "./jobs.js";
import { fetchPreview } from "./preview.js";
import { fileSize, jobState, paperName, phrase } from "./words.js";

/** The value of each is a query of job attributes. */
const layouts = [
  ["imposition-template=none&number-up=1", _("One page a side")],
  ["imposition-template=none&number-up=2", _("Two pages a side")],
  ["imposition-template=none&number-up=4", _("Four pages a side")],
  ...["saddle-stitch", "flat-stitch", "cut-and-stack"]
    .map((name) => [`imposition-template=${name}`, phrase(name)]),
];

/**
 * Each choice starts at an empty value, which leaves it to the queue.
 * @param {Queue} queue
 */
function optionFields({ defaults, supported }) {
  /** @type {(name: string, values: string[], say: (value: string) => string) => HTMLElement} */
  const choice = (name, values, say) => select(name, [["", say(defaults[name])],
    ...values.filter((value) => value !== defaults[name]).map((value) => [value, say(value)])]);
  const imposition = defaults["imposition-template"];
  const preset = imposition === "none" ? _("Default") : phrase(imposition);
  const offered = layouts.filter(([query, label]) =>
    label !== preset && (supported.sides.length > 1 || !query.endsWith("stitch")));
  return [
    field(_("Copies"), element("input", { name: "copies", type: "number", min: 1, max: 999, value: 1 })),
    field(_("Pages"), element("input", { name: "page-ranges", placeholder: _("All, or 1-3,7") })),
    field(_("Layout"), select("layout", [["", preset], ...offered])),
    field(_("Sides"),
      select("sides", [["", _("Automatic")], ...supported.sides.map((each) => [each, phrase(each)])])),
    field(_("Paper"), choice("media", supported.media, paperName)),
    field(_("Colour"), choice("print-color-mode", supported.color ? ["color", "monochrome"] : [], phrase)),
  ];
}

class PrintForm {
  /**
   * @param {Page} page
   * @param {Queue[]} queues
   */
  constructor(page, queues) {
    this.page = page;
    this.queues = queues;
    const wanted = queues.find((queue) => queue.name === page.parameters.get("queue"));
    const first = wanted || queues.find((queue) => queue.default) || queues[0];
    this.queue = select("queue", queues.map((queue) => [queue.name, queue.description]), first.name);
    this.file = element("input", { name: "document", type: "file", required: true });
    this.fileName = element("strong");
    this.fileHint = element("span", { class: "quiet" });
    this.options = element("div", { class: "options" });
    this.hold = element("input", { name: "hold", type: "checkbox" });
    this.outcome = new Notice();
    this.status = new Notice();
    /** Beside the file and not in the preview's place, which on a phone is out of sight. */
    this.refusal = new Notice();
    this.sheets = element("div");
    this.previewing = new AbortController();
    /** Counts jobs and changes, so that only the latest job's progress is told. */
    this.turn = 0;
    this.form = form({ class: "card stack" }, () => this.outcome.attempt(() => this.print()),
      element("label", { class: "drop" }, this.file, this.fileName, this.fileHint), this.refusal.node,
      field(_("Queue"), this.queue), this.options, check(_("Hold it until I release it"), this.hold),
      element("button", { class: "primary" }, _("Print")), this.outcome.node);
    this.form.addEventListener("change", ({ target }) => target === this.hold || this.changed(target));
    page.signal.addEventListener("abort", () => this.previewing.abort());
    this.changed(this.queue);
  }

  /** @param {EventTarget | null} control */
  changed(control) {
    const queue = this.queues[this.queue.selectedIndex];
    if (control === this.queue) fill(this.options, ...optionFields(queue));
    const file = this.chosenFile();
    this.fileName.textContent = file ? file.name : _("Choose a file, or drop it here");
    this.fileHint.textContent = file ? fileSize(file.size)
      : queue.merges ? _("A CSV, with a row for each letter") : _("PDF, PostScript, JPEG, PNG or text");
    ++this.turn;
    this.outcome.say("");
    this.previewing.abort();
    this.previewing = new AbortController();
    fill(this.sheets,
      !file && element("p", { class: "empty" }, _("Its sheets appear here as they will print.")));
    const { signal } = this.previewing;
    this.status.say("");
    this.refusal.attempt(async () => file && this.preview(file, signal))
      .then(() => signal.aborted || this.status.say(""));
  }

  chosenFile() {
    return this.file.files && this.file.files[0];
  }

  /**
   * Refuses at once what the server would refuse only after the upload.
   * @param {File} file
   */
  query(file) {
    const largest = this.page.session.largest_document;
    if (file.size > largest) {
      throw new Error(_("The file is larger than the limit of {size}.", { size: fileSize(largest) }));
    }
    const values = new FormData(this.form);
    const query = new URLSearchParams(String(values.get("layout")));
    query.set("title", file.name);
    for (const [name, value] of values) {
      const text = String(value).replace(/\s/g, "");
      if (text && !["document", "layout", "hold"].includes(name)) query.set(name, text);
    }
    return query;
  }

  /**
   * @param {File} file
   * @param {AbortSignal} signal
   */
  async preview(file, signal) {
    const { session } = this.page;
    const query = this.query(file);
    if (file.size > session.largest_preview) {
      return this.refusal.say("wait", _("The file is too large for a preview, but it can be printed."));
    }
    /** @param {number} percent */
    const progress = (percent) => this.status.say("busy", _("Uploading: {percent}%", { percent }));
    const begun = await upload(session, `previews?${query}`, file, progress, signal);
    this.status.say("busy", _("Laying out the sheets…"));
    const panel = await fetchPreview(session, begun, signal);
    if (!signal.aborted) fill(this.sheets, panel);
  }

  async print() {
    const file = /** @type {File} */ (this.chosenFile());
    const query = this.query(file);
    query.set("hold", String(this.hold.checked));
    /** @param {number} percent */
    const progress = (percent) => this.outcome.say("busy", _("Sending: {percent}%", { percent }));
    const job = await upload(this.page.session, `jobs?${query}`, file, progress, null);
    this.outcome.attempt(() => this.follow(job, ++this.turn));
  }

  /**
   * @param {Job} job
   * @param {number} turn
   */
  async follow(job, turn) {
    for (let told = ""; turn === this.turn; job = await get(`jobs/${job.id}`, this.page.signal)) {
      const [tone, word] = jobState(job.state);
      const going = job.state === "processing" || job.state === "completed";
      const text = _("Job {job}: {state}.", { job: job.id, state: word.toLowerCase() }) +
        ` ${going ? jobProgress(job) + "." : job.message} `;
      if (text !== told) {this.outcome.say(tone || "busy", text, element("a", { href: "#jobs" },
        _("My jobs")));}
      told = text;
      if (job.finished) return;
      await pause(700);
    }
  }
}

/** @param {Page} page */
export async function printView(page) {
  const printing = new PrintForm(page, (await get("queues", page.signal)).queues);
  fill(page.root, element("h1", {}, _("Print")),
    element("div", { class: "workbench" }, printing.form,
      element("section", { class: "desk", "aria-label": _("Preview") }, printing.status.node,
        printing.sheets)));
}
