// The form that exchanges the dashboard's token for a session cookie.
import { Problem, post } from "./core/api.js";
import { h } from "./core/dom.js";
import { redraw } from "./core/redraw.js";
import { notice } from "./ui/parts.js";

let refusal = "";

/** @param {SubmitEvent} event */
async function submit(event) {
  event.preventDefault();
  const token = String(new FormData(/** @type {HTMLFormElement} */ (event.target)).get("token")).trim();
  try {
    await post("/session", { token });
    location.reload();
  } catch (error) {
    const problem = Problem.of(error);
    refusal = problem.status === 401 ? "That is not this dashboard's token." : problem.message;
    redraw();
  }
}

export function signIn() {
  return h(
    "form.card.sign-in",
    { onsubmit: submit },
    h("h1", "Sign in"),
    h("p.muted", "This dashboard needs the token that it was started with."),
    h(
      "label.field",
      "Token",
      h("input", {
        name: "token",
        type: "password",
        required: true,
        autofocus: true,
        autocomplete: "current-password",
      }),
    ),
    h("div", { role: "alert" }, refusal && notice("bad", refusal)),
    h("button.primary", "Sign in"),
  );
}
