// Hints shown while the user edits a cell: the scale's criteria for a rating, and past failures for a mode or a cause.
import { call, make } from "./calls.js";

const TYPING_PAUSE_MILLISECONDS = 200, MIN_SEARCH_LENGTH = 3, HITS_SHOWN = 5;
let latestRequest = 0;

function offer(input, text, label, more) {
  const onclick = () => { input.value = text; input.focus(); };
  const button = make("button", { type: "button", onclick }, make("b", {}, label), make("span", {}, more));
  if (input.value.trim() === text) button.ariaCurrent = "true";
  return button;
}

function criteria(box, input, scale, rating) {
  const note = scale.assumed ? `This FMEA does not specify a scale. For guidance: ${scale.title}` : scale.title;
  const ranks = Object.entries(scale[rating]).sort(([a], [b]) => parseInt(b) - parseInt(a));
  box.replaceChildren(make("p", {}, note), ...ranks.map(([rank, text]) => offer(input, String(parseInt(rank)), rank, text)));
}

async function similar(box, input, role) {
  const request = ++latestRequest, text = input.value.trim();
  await new Promise((done) => setTimeout(done, TYPING_PAUSE_MILLISECONDS));
  if (request !== latestRequest || text.length < MIN_SEARCH_LENGTH) return;
  // A failed search must not block the edit.
  const { items } = await call(`GET /api/v1/similar?${new URLSearchParams({ text, role, limit: HITS_SHOWN })}`).catch(() => ({ items: [] }));
  if (request !== latestRequest) return;
  const about = (hit) => [hit.opposite && "opposite meaning", hit.item, hit.file, role === "mode" && hit.chains[0]?.cause && `cause: ${hit.chains[0].cause}`];
  box.replaceChildren(...(items.length ? [make("p", {}, "Similar past failures")] : []), ...items.map((hit) => offer(input, hit.text, hit.text, about(hit).filter(Boolean).join(" · "))));
}

/** Fills `box` with hints for the `field` that is being edited in `input`. */
export function hint(box, input, field, scale) {
  const rating = field.replace("revised_", "");
  if (field === "mode" || field === "cause") return similar(box, input, field);
  latestRequest++;
  if (["severity", "occurrence", "detection"].includes(rating) && scale && Object.keys(scale[rating]).length) criteria(box, input, scale, rating);
  else box.replaceChildren();
}
