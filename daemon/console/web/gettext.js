// Looks words up in the catalogue. xgettext finds the calls by these functions' names.
import { entries, language } from "./catalogue.js";

const plurals = new Intl.PluralRules(language);

/**
 * Translates a sentence, and puts a text or a node in the place of each {name}.
 * @template Value
 * @param {string} english
 * @param {Record<string, Value>} values
 */
export function gettextParts(english, values) {
  const parts = (entries[english] || [english])[0].split(/\{(\w+)\}/);
  return parts.map((part, at) => (at % 2 ? values[part] : part));
}

/**
 * @param {string} english
 * @param {Record<string, string | number | null>} values
 */
export function _(english, values = {}) {
  return gettextParts(english, values).join("");
}

/**
 * @param {string} singular
 * @param {string} plural
 * @param {number} number It takes the place of {count}.
 */
export function ngettext(singular, plural, number) {
  const forms = entries[singular] || [singular, plural];
  return forms[plurals.select(number) === "one" ? 0 : forms.length - 1].replace("{count}",
    number.toLocaleString());
}
