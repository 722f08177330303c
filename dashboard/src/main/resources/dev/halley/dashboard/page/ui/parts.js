// The small pieces from which every view is built.
import { h } from "../core/dom.js";
import { ago, time, words } from "../core/format.js";
import { choose } from "../core/router.js";
import { refreshAll } from "../core/store.js";

/** @import { Child } from "../core/dom.js" */
/** @typedef {"good" | "busy" | "warn" | "bad" | "plain"} Tone */

/** Each tone has a shape and a sign as well as a colour. @param {Tone} tone */
export const mark = (tone) => h(`span.mark.${tone}`, { "aria-hidden": "true" });

/** @param {Tone} tone @param {string} label */
export const badge = (tone, label) => h(`span.badge.${tone}`, mark(tone), label);

/** @param {Tone} tone @param {Child[]} content */
export const notice = (tone, ...content) => h(`div.notice.${tone}`, tone !== "plain" && mark(tone), h("div", content));

/** @type {Record<string, Tone>} */
const TONES = { CURRENT: "good", VALUED: "good", APPLIED: "good", BUSY: "busy", WAITING: "warn", FAILED: "bad" };

/** The phase of a track or portfolio, or the outcome of a release. @param {string} name */
export const phase = (name) => badge(TONES[name] ?? "plain", words(name));

/** @param {boolean} generated */
export const synthetic = (generated) =>
  generated && h("span.tag", { title: "Generated figures that describe no real population" }, "Synthetic");

/** @param {Child[]} content */
export const empty = (...content) => h("p.empty", content);

/** A second, quieter line. @param {Child[]} content */
export const aside = (...content) => h("span.aside", content);

/** @param {string | null} iso */
export const when = (iso) => iso && h("time", { datetime: iso, title: time(iso) }, ago(iso));

/** @param {{ id: string, title: string, about?: Child, tools?: Child }} heading @param {Child[]} content */
export function card({ id, title, about, tools }, ...content) {
  return h(
    "section.card",
    { id, key: id, "aria-labelledby": `${id}-title` },
    h(
      "header",
      h("div", h("h2", { id: `${id}-title` }, title), about && h("p.muted", about)),
      tools && h("div.tools", tools),
    ),
    content,
  );
}

/** @param {string} label @param {Child} value @param {Child} [note] */
export const tile = (label, value, note) => h("div.tile", h("dt", label), h("dd.figure", value), h("dd.muted", note));

/** @param {string} kind @param {string} name @param {Child} facts @param {Child} [tools] */
export function heading(kind, name, facts, tools) {
  return h("div.heading", h("div", h("p.kind", kind), h("h1", name), h("p.facts", facts)), h("div.tools", tools));
}

/** A button that stays focusable while it is off, so that the keyboard keeps its place. @param {string} selector @param {Child} label @param {(() => void) | null} action @param {import("../core/dom.js").Props} [props] */
export const button = (selector, label, action, props) =>
  h(selector, { type: "button", "aria-disabled": !action, onclick: action, ...props }, label);

/**
 * A list whose choice is kept in the URL.
 * @template {string | number} T
 * @param {{ name: string, label: string, options: T[], value: T, text?: (option: T) => string, resets?: string }} field
 */
export function picker({ name, label, options, value, text = String, resets }) {
  /** @param {Event} event */
  const onchange = (event) =>
    choose({ [name]: /** @type {HTMLSelectElement} */ (event.target).value, ...(resets ? { [resets]: null } : {}) });
  return h(
    "label.field.inline",
    { key: name },
    label,
    h(
      "select",
      { name, value: String(value), onchange },
      options.map((option) => h("option", { value: String(option) }, text(option))),
    ),
  );
}

/**
 * The content once its data has come, and until then the reason why not.
 * @template T
 * @param {import("../core/store.js").Resource<T>} resource
 * @param {(data: T) => Child} content
 * @param {Child} [absent] what a 404 means
 */
export function loaded({ data, error }, content, absent) {
  if (data) return content(data);
  if (!error) return h("p.empty.loading", { role: "status" }, "Loading…");
  if (error.status === 404) return empty(absent ?? error.message);
  return notice("bad", `This could not be loaded. ${error.message} `, button("button.link", "Try again", refreshAll));
}
