// Fetches a preview, and shows its sheets, and a booklet as it reads once folded.

import { get, getResponse, pause, post } from "./api.js";
import { button, element, fill, openDialog, switcher } from "./dom.js";
import { _ } from "./gettext.js";
import { drawSide, readSides } from "./raster.js";
import { count, money } from "./words.js";

/** @typedef {{label: string, body: boolean, sides: RasterSide[], turns: number[]}} Sheet */

const figuresAtOnce = 12;
/** Near the size at which they are shown, since CSS shrinks a canvas crudely. */
const thumbnailPixels = 375 * Math.max(devicePixelRatio, 1.5);

/**
 * @param {string} path
 * @param {number} bytes
 * @param {AbortSignal} signal
 */
async function fetchPart(path, bytes, signal) {
  const stream = new Uint8Array(bytes);
  for (let offset = 0; offset < bytes;) {
    const response = await getResponse(`${path}?offset=${offset}`, signal);
    const piece = new Uint8Array(await response.arrayBuffer());
    stream.set(piece, offset);
    offset += piece.length;
  }
  return stream;
}

/**
 * Waits for the preview, takes it, and frees its place on the server.
 * @param {Session} session
 * @param {Preview} begun
 * @param {AbortSignal} signal
 */
export async function fetchPreview(session, begun, signal) {
  const path = `previews/${begun.id}`;
  try {
    let preview = begun;
    for (let wait = 100; preview.state !== "ready"; wait = Math.min(1.2 * wait, 1000)) {
      if (preview.state === "failed") throw new Error(preview.message);
      await pause(wait);
      preview = await get(path, signal);
    }
    const perSheet = preview.sides === "one-sided" ? 1 : 2;
    /** @type {Sheet[]} */
    const sheets = [];
    for (const { name, bytes, turns } of preview.parts) {
      const sides = readSides(await fetchPart(`${path}/${name}`, bytes, signal));
      for (let at = 0; at + perSheet <= sides.length; at += perSheet) {
        const body = name === "body";
        const label = body ? _("Sheet {number}", { number: at / perSheet + 1 })
          : name === "opening" ? _("Start sheet") : _("End sheet");
        sheets.push({ label, body, turns, sides: sides.slice(at, at + perSheet) });
      }
    }
    return new PreviewPanel(preview, sheets, [...(begun.warnings || []), ...preview.warnings]).node;
  } finally {
    post(session, `${path}/discard`).catch(() => null);
  }
}

class PreviewPanel {
  /**
   * @param {Preview} preview
   * @param {Sheet[]} sheets
   * @param {string[]} warnings
   */
  constructor(preview, sheets, warnings) {
    this.preview = preview;
    this.sheets = sheets;
    this.body = sheets.filter((sheet) => sheet.body);
    this.folded = false;
    this.turns = 0;
    this.figures = element("div", { class: "pile" });
    const turn = button(_("Turn"), () => {
      ++this.turns;
      this.show();
    }, { title: _("Turn the document's sheets on the screen only") });
    const ways = preview.folded && switcher(_("View"), [_("Sheets"), _("Folded")], (index) => {
      this.folded = index === 1;
      this.show();
    });
    if (!ways) this.show();
    this.node = element("div", { class: "preview stack" },
      element("div", { class: "spread" }, element("p", { role: "status" }, this.summary()), ways || turn),
      ...this.assessment().map((sentence) => element("p", {}, sentence)),
      preview.hold && element("p", { class: "notice wait" }, preview.hold),
      ...warnings.map((warning) => element("p", { class: "notice wait" }, warning)),
      this.figures);
  }

  /** What the queue's rules, prices and quotas make of the job. */
  assessment() {
    const { rules, charged_sides: sides, color_sides: colored, cost, currency } = this.preview;
    const price = typeof cost === "number" ? " " + _("It costs {cost}.", { cost: money(cost, currency) })
      : "";
    return [
      typeof sides === "number" &&
        _("It counts as {sides}, {count} in colour.", { sides: count(sides, "side"), count: colored ||
          0 }) + price,
      rules && rules.length > 0 && _("Rules that apply: {rules}.", { rules: rules.join(", ") }),
    ].flatMap((sentence) => sentence || []);
  }

  summary() {
    const { whole, pages, copies } = this.preview;
    const extra = this.sheets.length - this.body.length;
    const sheets = count(this.body.length, "sheet");
    if (!whole) {
      return _("The document is too long or too slow to preview in full. It starts with {sheets}.",
        { sheets });
    }
    const amounts = { pages: count(pages, "page"), sheets, copies };
    const summary = copies > 1 ? _("{pages}, {sheets} to print in {copies} copies", amounts)
      : _("{pages}, {sheets} to print", amounts);
    return extra > 0 ? _("{summary}, plus {banners}", { summary, banners: count(extra, "banner sheet") })
      : summary;
  }

  show() {
    const makers = this.folded ? this.spreads() : this.sheets.map((sheet) => () => this.sheetFigure(sheet));
    const addSome = () => {
      const added = makers.splice(0, figuresAtOnce).map((make) => make());
      more.before(...added);
      more.hidden = makers.length === 0;
      return added;
    };
    const more = button(_("Show more"), () => addSome()[0].querySelectorAll("button")[0].focus(),
      { class: "more" });
    fill(this.figures, more);
    addSome();
  }

  /**
   * A side or half of one, which opens at full size when pressed.
   * @param {string} label
   * @param {Sheet} sheet
   * @param {number} face 0 is the front.
   * @param {number | null} half
   */
  paper(label, sheet, face, half) {
    const turns = sheet.turns[face] + (sheet.body ? this.turns : 0);
    /** @param {number} pixels */
    const draw = (pixels) => drawSide(sheet.sides[face], turns, pixels, half);
    const made = button("", () => {
      const dialog = openDialog(this.node, { class: "enlarged", "aria-label": label },
        element("div", { class: "spread" }, element("h2", {}, label), button(_("Close"), () =>
          dialog.close())),
        element("div", { tabindex: 0 }, draw(Infinity)));
    }, { class: "paper", "aria-label": label });
    made.append(draw(thumbnailPixels));
    return made;
  }

  /** @param {Sheet} sheet */
  sheetFigure(sheet) {
    const faces = sheet.sides.length > 1 ? [_("{sheet}, front", { sheet: sheet.label }),
      _("{sheet}, back", { sheet: sheet.label })] : [sheet.label];
    const wide = (sheet.turns[0] + (sheet.body ? this.turns : 0)) % 2 === 1;
    return element("div", { class: wide ? "sheet wide" : "sheet" }, ...faces.map((face, index) =>
      element("figure", {},
        this.paper(face, sheet, index, null), element("figcaption", {}, face))));
  }

  /** The covers stand alone, and the pages between them face each other. */
  spreads() {
    const leaves = this.preview.folded || [];
    return Array.from({ length: leaves.length / 2 + 1 }, (unused, spread) => () => {
      const numbers = [2 * spread, 2 * spread + 1].filter((number) => number >= 1 && number <= leaves.length);
      const pages = numbers.map((number) => {
        const { sheet, back, half } = leaves[number - 1];
        return this.paper(_("Page {number}", { number }), this.body[sheet], Number(back), half);
      });
      const cover = spread === 0 ? _("Front cover") : _("Back cover");
      return element("figure", {},
        element("div", { class: `opening bound-${this.preview.binding}` }, ...pages),
        element("figcaption", {},
          numbers.length > 1 ? _("Pages {left} and {right}", { left: numbers[0], right: numbers[1] })
            : cover));
    });
  }
}
