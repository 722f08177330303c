// The Data view: what comes in, what it changed, and what was refused.
import { h } from "../core/dom.js";
import { deadLettersCard } from "./dead-letters.js";
import { releasesCard } from "./releases.js";
import { uploadCard } from "./upload.js";

/** @param {Api.Status | null} status */
export const dataView = (status) => [
  h("div.heading", h("h1", "Data")),
  uploadCard(status?.maxBodyBytes ?? null),
  releasesCard(),
  deadLettersCard(),
];
