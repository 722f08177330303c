// Judges from the pipeline's status whether all is well, and why not.
import { count, listed } from "../core/format.js";

/** @import { Tone } from "../ui/parts.js" */
/** @typedef {{ tone: Tone, text: string, href?: string }} Reason */

const MISSED_BEATS = 3;
const RECENT_MS = 24 * 3600 * 1000;
/** Results stop without these. Releases can come with no ingest service, and a dashboard is answering. */
const NEEDED = ["calibrator", "refitter", "forecaster"];

/** @param {Api.Heartbeat} beat @param {string} now by the server's clock @returns {{ tone: Tone, label: string }} */
export function health(beat, now) {
  if (beat.health === "STOPPED") return { tone: "plain", label: "Stopped" };
  if (beat.health === "FAILED") return { tone: "bad", label: "Failed" };
  if (Date.parse(now) - Date.parse(beat.sent) > MISSED_BEATS * beat.interval * 1000)
    return { tone: "bad", label: "Silent" };
  if (beat.health === "STARTING") return { tone: "busy", label: "Starting" };
  return beat.health === "RUNNING" && !beat.detail
    ? { tone: "good", label: "Running" }
    : { tone: "warn", label: "In trouble" };
}

/** A service is as well as its best instance, since one that was replaced leaves its last heartbeat behind. @param {Api.Status} status */
export function services(status) {
  const order = ["good", "warn", "busy", "bad", "plain"];
  const names = [...new Set([...status.services.map((beat) => beat.service), ...status.missingServices])].sort();
  return names.map((name) => {
    const instances = status.services
      .filter((beat) => beat.service === name)
      .map((beat) => ({ beat, ...health(beat, status.now) }))
      .sort(
        (a, b) => order.indexOf(a.tone) - order.indexOf(b.tone) || Date.parse(b.beat.sent) - Date.parse(a.beat.sent),
      );
    const alive = instances.filter(({ tone }) => tone !== "bad" && tone !== "plain");
    const lags = alive.flatMap(({ beat }) => beat.lag ?? []);
    /** @type {{ tone: Tone, label: string, beat: Api.Heartbeat | null }} */
    const best = instances[0] ?? { tone: "plain", label: "Not started", beat: null };
    /** @type {Tone} */
    const tone = best.tone === "plain" && NEEDED.includes(name) ? "bad" : best.tone;
    return { ...best, name, tone, alive: alive.length, lag: lags.length ? Math.max(...lags) : null };
  });
}

/** @param {Api.Status} status @returns {Reason[]} the gravest first */
function reasons(status) {
  const { tracks, portfolios, openAlerts, lastDeadLetter } = status;
  const all = services(status);
  // The dashboard trails by a heartbeat or two even when nothing else happens.
  const behind = all.filter(({ name, lag }) => lag && name !== "dashboard");
  const refused = lastDeadLetter && Date.parse(status.now) - Date.parse(lastDeadLetter) < RECENT_MS;
  /** @type {(when: unknown, tone: Tone, text: string, href?: string) => Reason[]} */
  const reason = (when, tone, text, href) => (when ? [{ tone, text, href }] : []);
  /** @param {Tone} wanted */
  const unwell = (wanted) =>
    all.flatMap(({ name, tone, label, beat }) =>
      reason(
        tone === wanted,
        tone,
        `The ${name} service is ${label.toLowerCase().replace("failed", "down")}${beat?.detail && label !== "Silent" ? `: ${beat.detail}` : ""}`,
        "#services",
      ),
    );
  return [
    ...reason(status.trouble, "bad", status.trouble ?? ""),
    ...(status.caughtUp ? unwell("bad") : []),
    ...reason(portfolios.failed, "bad", `${count(portfolios.failed, "portfolio")} could not be valued`, "#portfolios"),
    ...unwell("warn"),
    ...reason(openAlerts, "warn", count(openAlerts, "open alert"), "#alerts"),
    ...reason(
      tracks.waiting,
      "warn",
      `${count(tracks.waiting, "track")} waiting for a good fit`,
      "/?tracks-filter=waiting#tracks",
    ),
    ...reason(
      portfolios.waiting,
      "warn",
      `${count(portfolios.waiting, "portfolio")} waiting for a curve or a calibration`,
      "#portfolios",
    ),
    ...reason(refused, "warn", "A record went to the dead letters in the last 24 hours", "/data#dead-letters"),
    ...unwell("busy"),
    ...reason(
      tracks.busy,
      "busy",
      `${count(tracks.busy, "track")} refitting or taking in releases`,
      "/?tracks-filter=busy#tracks",
    ),
    ...reason(
      behind.length,
      "busy",
      `Queued: ${listed(behind.map(({ name, lag }) => `${count(lag ?? 0, "record")} for the ${name}`))}`,
      "#services",
    ),
  ];
}

/** @param {Api.Status} status @returns {{ tone: Tone, headline: string, reasons: Reason[] }} */
export function verdict(status) {
  if (!status.caughtUp && !status.trouble) {
    return {
      tone: "busy",
      headline: "Catching up",
      reasons: [{ tone: "busy", text: "No verdict until the dashboard has read the topics to their ends" }],
    };
  }
  const found = reasons(status);
  const tone = found[0]?.tone ?? "good";
  const headline =
    tone === "bad"
      ? "Something is wrong"
      : tone === "warn"
        ? "Needs a look"
        : tone === "busy"
          ? "All is well, and at work"
          : "All is well";
  return { tone, headline, reasons: found };
}
