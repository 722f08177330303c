import assert from "node:assert/strict";
import { test } from "node:test";
import { verdict } from "../../main/resources/dev/halley/dashboard/page/overview/verdict.js";

const now = "2030-01-02T12:00:00Z";
const beat = (service, more) => ({ service, health: "RUNNING", sent: now, interval: 5, lag: 0, detail: null, ...more });
const others = [beat("refitter"), beat("forecaster"), beat("dashboard")];
const silent = beat("calibrator", { sent: "2030-01-02T11:59:44Z" });
const well = {
  now,
  caughtUp: true,
  trouble: null,
  services: [beat("calibrator"), ...others],
  missingServices: ["ingest"],
  openAlerts: 0,
  lastDeadLetter: null,
  tracks: { busy: 0, waiting: 0 },
  portfolios: { waiting: 0, failed: 0 },
};

const CASES = [
  ["no ingest service is no fault", {}, "good"],
  ["a replaced instance is no fault", { services: [silent, ...well.services] }, "good"],
  ["an old dead letter is no fault", { lastDeadLetter: "2030-01-01T11:00:00Z" }, "good"],
  ["a refit is work", { tracks: { busy: 1, waiting: 0 } }, "busy", "1 track refitting or taking in releases"],
  ["nothing is judged while catching up", { caughtUp: false, openAlerts: 3 }, "busy"],
  ["a new dead letter needs a look", { lastDeadLetter: now }, "warn"],
  ["an alert needs a look", { openAlerts: 2 }, "warn", "2 open alerts"],
  [
    "three missed heartbeats are a fault",
    { services: [silent, ...others], openAlerts: 2 },
    "bad",
    "The calibrator service is silent",
  ],
  ["a calibrator that never ran is a fault", { services: others, missingServices: ["calibrator"] }, "bad"],
  ["a failed portfolio is a fault", { portfolios: { waiting: 0, failed: 1 } }, "bad"],
  ["losing Kafka is a fault, even while catching up", { caughtUp: false, trouble: "no broker" }, "bad", "no broker"],
];

for (const [name, change, tone, first] of CASES) {
  test(name, () => {
    const judged = verdict({ ...well, ...change });
    assert.equal(judged.tone, tone);
    if (first) assert.equal(judged.reasons[0].text, first);
  });
}
