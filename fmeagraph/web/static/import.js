// The import page. Each file first gets a dry run, so the user can check and correct how it is read before importing it.
import { call, load, make } from "./calls.js";

const drop = document.getElementById("drop"), list = document.getElementById("files"), batch = document.getElementById("batch");
const [button, progress, summary] = batch.children, facts = JSON.parse(drop.dataset.facts);
const ALL_MEANINGS = [...new Set(Object.values(facts.meanings).flat())].sort();
const FLAG = /--(column|kind|scale|dates|edits|sheet) ("[^"]*"|[\w=-]+)/g;
const OUTCOMES = { added: ["New", "Added"], revised: ["New revision", "Revised"], unchanged: ["Unchanged", "Unchanged"], superseded: ["An earlier revision", "Skipped"] };
const MAP_DOCUMENTS = 60, MAX_EXPANDED_FILES = 3;
// A list of more than MAX_WARNINGS is collapsed to WARNINGS_SHOWN.
const MAX_WARNINGS = 6, WARNINGS_SHOWN = 4;
const files = [];
let queue = Promise.resolve(), waiting = 0, finished = 0;

const words = (name) => ({ rpn: "RPN", id: "ID", mtbf: "MTBF", mttr: "MTTR", revised_rpn: "Revised RPN" })[name] ?? name[0].toUpperCase() + name.slice(1).replace(/[_-]/g, " ");
const quoted = (sheet) => `'${sheet.replaceAll("'", "''")}'!`;
const tag = (text, tone = "") => make("span", { className: `tag ${tone}` }, text);
const ready = (file) => !file.stored && !file.busy && file.results.some((each) => each.outcome in OUTCOMES);
const needsAttention = (file) => file.results.some((each) => each.reason || each.warnings.length || !each.columns.length);

function select(options, value, change) {
  const element = make("select", { onchange: () => change(element.value) }, options.map(([value, text]) => make("option", { value }, text)));
  element.value = value ?? "";
  return element;
}

function set(file, name, value) {
  if (name !== "column") file.options[name] = value;
  else {
    const at = value.indexOf("=");
    file.columns[value.slice(at + 1)] = value.slice(0, at);
  }
}

function change(file, name, value) {
  set(file, name, value);
  send(file, true);
}

/** Renders a message from the importer. Command-line flags that it suggests become buttons that apply them. */
function message(file, text, tone, sheet) {
  const at = text.search(/(fmeagraph import .*?)?--(column|kind|scale|dates|edits|sheet) /);
  const plain = (part) => part.replace(/ (To see [^:]*|To remove it): fmeagraph .*/, "").replace("with --encoding", "with another encoding");
  if (at < 0) return make("p", { className: `callout ${tone}` }, plain(text));
  if (file.stored) return make("p", { className: `callout ${tone}` }, text.slice(0, at).replace(/[^.\n]*$/, "") || text);
  if (/as in $/.test(text.slice(0, at))) return make("p", { className: `callout ${tone}` }, text.slice(0, at).replace(/, as in $/, " below."));
  const buttons = text.slice(at).split(/,? or (?=--)/).map((choice) => {
    const flags = [...choice.matchAll(FLAG)].map(([, name, value]) => [name, value.replaceAll('"', "")]);
    const label = ([name, value]) => (name === "column" ? `${value.split("=")[1]} is ${value.startsWith("ignore=") ? "not used" : words(value.split("=")[0])}` : name === "edits" ? `${words(value)} the edits` : name === "kind" ? facts.kinds[value] : `${words(name)} ${value}`);
    const on = flags.find(([name]) => name === "sheet")?.[1] ?? sheet, own = flags.filter(([name]) => name !== "sheet");
    if (own.some(([, value]) => value.endsWith("=LETTER"))) return "choose the columns below.";
    const onclick = () => {
      for (const [name, value] of own) set(file, name, name === "column" && on ? value.replace("=", () => `=${quoted(on)}`) : value);
      send(file, true);
    };
    return make("button", { className: "small", onclick }, own.map(label).join(", "));
  });
  return make("p", { className: `callout ${tone}` }, text.slice(0, at), buttons);
}

function columns(file, result) {
  const known = facts.meanings[result.kind], unused = result.columns.filter((each) => !each.meaning).length;
  const several = file.results.length > 1 || result.sheets.length > 1;
  const shown = result.columns.map((column) => {
    const name = several && column.sheet ? quoted(column.sheet) + column.column : column.column;
    const meanings = column.meaning && !known.includes(column.meaning) ? [column.meaning, ...known] : known;
    const choice = select([["ignore", "Kept, but not used"], ...meanings.map((each) => [each, words(each)]).sort()], column.meaning ?? "ignore", (meaning) => change(file, "column", `${meaning}=${name}`));
    choice.classList.toggle("unused", !column.meaning);
    choice.name = name;
    return make("label", { title: column.heading }, make("span", {}, make("b", {}, result.sheets.length > 1 ? name : column.column), ` ${column.heading}`), choice, make("span", { className: "quiet" }, column.example || "(empty)"));
  });
  const open = file.open[result.sheets[0]] ?? (files.length <= MAX_EXPANDED_FILES && result === file.results[0]);
  const ontoggle = ({ target }) => (file.open[result.sheets[0]] = target.open);
  return make("details", { open, ontoggle }, make("summary", {}, `How the columns were read${unused ? ` (${unused} not used)` : ""}, and settings`), make("div", { className: "columns" }, shown));
}

function settings(file) {
  const option = (name, label, choices) => make("label", {}, `${label} `, Object.assign(select([["", "Automatic"], ...choices], file.options[name], (value) => change(file, name, value)), { name }));
  const same = (values) => values.map((each) => [each, each]), earlier = facts.files[file.data.name];
  const letter = make("input", { size: 10, ariaLabel: "Column letter", placeholder: "F, or Sheet!F" });
  const refused = file.results.some((each) => !each.columns.length || each.warnings.some((text) => text.includes("=LETTER")));
  return make("div", { className: "toolbar" },
    option("kind", "Kind", Object.entries(facts.kinds)),
    option("scale", "Scale", same(facts.scales)),
    option("dates", "Dates", [["day-first", "Day first"], ["month-first", "Month first"]]),
    /\.(csv|tsv|txt|md)$/i.test(file.data.name) && option("encoding", "Encoding", same(["utf-8", "cp1252", "cp1250", "cp1251", "gb18030", "big5", "shift_jis", "cp949"])),
    earlier && make("label", {}, "Import as ", select([["", "Automatic"], [earlier[0], `A new revision of ${earlier[1]}`]], file.options.revises, (value) => change(file, "revises", value))),
    refused && make("label", {}, "Column ", letter, " is ", select([["", "choose…"], ...ALL_MEANINGS.map((each) => [each, words(each)])], "", (meaning) => change(file, "column", `${meaning}=${letter.value.trim().replace(/[a-z]+$/, (last) => last.toUpperCase())}`))),
    Object.keys(file.columns).length > 0 && make("button", { className: "small", onclick: () => { file.columns = {}; send(file, true); } }, `Reset ${Object.entries(file.columns).map(([letter, meaning]) => `${letter} = ${words(meaning)}`).join(", ")}`),
  );
}

function show(file) {
  const focused = file.card.contains(document.activeElement) && document.activeElement.name;
  const remove = () => { files.splice(files.indexOf(file), 1); file.card.remove(); summarise(); };
  const parts = file.results.map((result) => {
    const outcome = OUTCOMES[result.outcome]?.[Number(file.stored)];
    const name = file.stored && outcome ? make("a", { href: `/documents/${result.document}` }, result.name) : make("b", {}, result.name);
    const sheet = file.results.length > 1 && result.sheets?.[0];
    const warnings = result.warnings.map((each) => message(file, `Warning: ${each}`, "warn", sheet));
    const more = warnings.length > MAX_WARNINGS ? warnings.splice(WARNINGS_SHOWN) : [];
    return make("div", {},
      outcome && make("p", {}, tag(outcome, file.stored ? "good" : ""), " ", name, ` · ${facts.kinds[result.kind]} · ${result.rows} row${result.rows === 1 ? "" : "s"}`),
      result.reason && message(file, result.reason, "bad"),
      warnings,
      more.length > 0 && make("details", {}, make("summary", {}, `${more.length} more warnings`), more),
      file.stored ? [] : result.notes.map((each) => message(file, each, "note", sheet)),
      !file.stored && result.columns.length > 0 && columns(file, result));
  });
  const state = file.busy ? tag(file.busy) : file.stored ? tag("Imported", "good") : ready(file) ? tag("Not yet imported", "warn") : tag("Refused", "bad");
  file.card.ariaBusy = String(Boolean(file.busy));
  file.card.replaceChildren(make("header", {}, make("h2", {}, file.data.name), state, !file.stored && !file.busy && make("button", { className: "small", onclick: remove }, "Do not import")), ...parts);
  // If a file needs no attention, its settings are collapsed together with its columns.
  const routine = ready(file) && !needsAttention(file) && !facts.files[file.data.name] && !Object.keys({ ...file.options, ...file.columns }).length;
  if (!file.stored && file.results.length) file.card.append(make("div", { className: routine ? "routine" : "" }, settings(file)));
  for (const control of file.card.querySelectorAll("select, button")) control.disabled ||= Boolean(file.busy);
  file.focused = focused || file.focused;
  if (!file.busy && file.focused) [...file.card.querySelectorAll("select")].find((each) => each.name === file.focused)?.focus();
  summarise();
}

function summarise() {
  const count = files.filter(ready).length, stored = files.filter((each) => each.stored).length;
  batch.hidden = !files.length;
  Object.assign(button, { hidden: waiting > 0 || !count, textContent: `Import ${count} file${count === 1 ? "" : "s"}` });
  Object.assign(progress, { hidden: !waiting, max: waiting + finished, value: finished });
  if (waiting + finished === 1) progress.removeAttribute("value");
  // In a long list a file with a problem may be off screen, so add buttons that scroll to it.
  const problems = [["refused", "bad", (result) => result.outcome === "refused" || result.outcome === "skipped"], ["with warnings", "warn", (result) => result.warnings.length]].flatMap(([text, tone, has]) => {
    const found = files.filter((file) => file.results.some(has));
    return found.length && files.length > 1 ? [" ", make("button", { className: `small tag ${tone}`, onclick: () => found[0].card.scrollIntoView() }, `${found.length} ${text}`)] : [];
  });
  summary.replaceChildren(...(waiting ? [`${finished} of ${waiting + finished} done`] : [...(stored ? [`${stored} imported. `, make("a", { href: "/" }, "See the results")] : []), ...problems]));
}

/** Shows the imported documents on the map. The map is short, so only the first documents are sent. */
function showMap() {
  const ids = files.filter((file) => file.stored).flatMap((file) => file.results.map((each) => each.document)).filter(Boolean);
  const map = document.getElementById("map"), asked = new URLSearchParams(ids.slice(0, MAP_DOCUMENTS).map((id) => ["document", id]));
  if (ids.length) load(map, `/map/imported?${asked}`).catch((error) => (map.textContent = error.message));
}

function send(file, dry) {
  file.busy = dry ? "Reading…" : "Importing…";
  waiting++;
  show(file);
  queue = queue.then(async () => {
    const form = new FormData();
    form.set("file", file.data);
    form.set("dry_run", dry);
    for (const [name, value] of Object.entries(file.options)) if (value) form.set(name, value);
    for (const [letter, meaning] of Object.entries(file.columns)) form.append("column", `${meaning}=${letter}`);
    file.results = await call("POST /api/v1/imports", form).catch((error) => [{ outcome: "refused", reason: error.message, warnings: [], notes: [], columns: [] }]);
    file.stored = !dry && file.results.some((each) => each.outcome in OUTCOMES);
    file.busy = "";
    finished = --waiting ? finished + 1 : 0;
    show(file);
    if (!waiting && !dry) showMap();
  });
}

function add(chosen) {
  document.getElementById("offer")?.remove();
  for (const data of [...chosen].filter((each) => !/^(~\$|\.~lock)/.test(each.name))) {
    const file = { data, options: {}, columns: {}, open: {}, results: [], stored: false, card: list.appendChild(make("section", { className: "card file" })) };
    files.push(file);
    send(file, true);
  }
}

button.onclick = () => files.filter(ready).forEach((file) => send(file, false));
drop.querySelector("input").onchange = ({ target }) => { add(target.files); target.value = ""; };
document.addEventListener("dragover", (event) => { event.preventDefault(); drop.classList.add("over"); });
document.addEventListener("dragleave", () => drop.classList.remove("over"));
document.addEventListener("drop", (event) => { event.preventDefault(); drop.classList.remove("over"); add(event.dataTransfer.files); });
addEventListener("beforeunload", (event) => waiting && event.preventDefault());
