// Keeps the view in the URL's path and every choice within it in the query, so that links, back and forward all work.
import { redraw } from "./redraw.js";

/** @returns {{ view: "overview" | "data" | "tracks" | "portfolios", id: string }} */
export function route() {
  const [, view, id = ""] = location.pathname.split("/");
  if (view === "tracks" || view === "portfolios") return { view, id: decodeURIComponent(id) };
  return { view: view === "data" ? view : "overview", id: "" };
}

/** @param {string} name */
export const choice = (name) => new URLSearchParams(location.search).get(name) ?? "";

/** The one of the options that the URL names, or else the fallback. @template {string | number} T @param {string} name @param {T[]} options @param {T} [fallback] */
export function chosen(name, options, fallback = options[0]) {
  const wanted = choice(name);
  return options.find((option) => String(option) === wanted) ?? fallback;
}

/** @param {Record<string, string | number | null>} choices null or empty for the default @param {boolean} [replace] true while typing, which is not worth a step back for each key */
export function choose(choices, replace = false) {
  const url = new URL(location.pathname + location.search, location.origin);
  for (const [name, value] of Object.entries(choices)) {
    if (value === null || value === "") url.searchParams.delete(name);
    else url.searchParams.set(name, String(value));
  }
  if (url.href !== location.href) history[replace ? "replaceState" : "pushState"](null, "", url);
  redraw();
}

let anchor = location.hash;

/** Scrolls once to the part that the URL names. The browser cannot, since the part is not there when it looks. */
export function reachAnchor() {
  if (anchor) document.getElementById(anchor.slice(1))?.scrollIntoView();
  anchor = "";
}

export function followLinks() {
  addEventListener("popstate", redraw);
  document.addEventListener("click", (event) => {
    const link = event.target instanceof Element ? event.target.closest("a") : null;
    if (!link || event.button !== 0 || event.metaKey || event.ctrlKey || event.shiftKey || event.altKey) return;
    if (link.pathname.startsWith("/api/") || link.getAttribute("href")?.startsWith("#")) return;
    event.preventDefault();
    history.pushState(null, "", link.href);
    scrollTo(0, 0);
    redraw();
    anchor = link.hash;
  });
}
