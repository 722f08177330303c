// The refit button, and what became of the request.
import { Problem, post, trackPath } from "../core/api.js";
import { words } from "../core/format.js";
import { redraw } from "../core/redraw.js";
import { button, notice } from "../ui/parts.js";

/** This page's latest request of each track. @type {Map<string, { id?: string, problem?: Problem, ended?: Api.Refit | null }>} */
const requests = new Map();

/** @param {string} track */
async function ask(track) {
  requests.set(track, {});
  redraw();
  try {
    requests.set(track, await post(`${trackPath(track)}/refit`));
  } catch (error) {
    requests.set(track, { problem: Problem.of(error) });
  }
  redraw();
}

/** Keeps the outcome once it is seen, since later refits replace it in the track's status. @param {Api.Track} track */
function request(track) {
  const made = requests.get(track.track);
  if (made?.id && made.ended === undefined && track.commands.includes(made.id) && track.phase !== "BUSY")
    made.ended = track.lastRefit;
  return made;
}

/** @param {Api.Track} track */
export function refitButton(track) {
  const made = request(track);
  const pending = made && !made.problem && made.ended === undefined;
  return button(
    "button.primary",
    pending ? "Refitting…" : "Refit now",
    pending || track.phase === "RETIRED" ? null : () => void ask(track.track),
    { id: "refit" },
  );
}

/** @param {Api.Track} track */
export function refitNotice(track) {
  const made = request(track);
  if (!made) return null;
  const { problem, ended } = made;
  if (problem) return notice("bad", `The refit could not be asked for. ${problem.message}`);
  if (ended === undefined) return notice("busy", "A refit has been asked for. The page changes when it is done.");
  if (!ended?.outcome) return notice("warn", "The track could not refit.");
  if (ended.outcome === "ACCEPTED") return notice("good", "The refit was accepted.");
  return notice(
    "warn",
    `Refit ${words(ended.outcome).toLowerCase()}, so the parameters stay. ${ended.objection ?? ""}`,
  );
}
