// Starts the page: every change of URL, data or connection draws the whole page again, and dom.js applies the difference.
import { render } from "./core/dom.js";
import { listen } from "./core/live.js";
import { onRedraw, redraw } from "./core/redraw.js";
import { followLinks, reachAnchor } from "./core/router.js";
import { isLoading, reading } from "./core/store.js";
import { shell } from "./shell.js";

const app = /** @type {HTMLElement} */ (document.getElementById("app"));
let shownPath = location.pathname;

onRedraw(() => {
  const moved = shownPath !== location.pathname;
  shownPath = location.pathname;
  render(app, reading(shell, !moved));
  if (moved) document.getElementById("main")?.focus({ preventScroll: true });
  if (!isLoading()) reachAnchor();
});
matchMedia("(prefers-color-scheme: dark)").addEventListener("change", redraw);
followLinks();
listen();
redraw();
