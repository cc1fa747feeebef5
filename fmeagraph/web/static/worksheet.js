// The worksheet page: keyboard navigation, and editing of cells and rows.
import { attempt, bodyOf, call, load, make, notify, openDialog } from "./calls.js";
import { hint } from "./hints.js";

const sheet = document.getElementById("sheet");
const address = `/documents/${sheet.dataset.document}`, api = `/api/v1${address}`;
const scale = JSON.parse(sheet.dataset.scale), editable = "editable" in sheet.dataset;
const RENAMEABLE_FIELD = /^(item|higher_item|level_\d+|step|function)$/, EFFECT_FIELD = /effect$|^severity$/;

const revision = () => Number(sheet.firstElementChild.dataset.revision);
const heading = (cell) => sheet.querySelector("thead tr:last-child").cells[cell.cellIndex];
const textOf = (cell) => (cell.firstChild instanceof Text ? cell.firstChild.data : "");
const rowNamed = (name) => [...sheet.querySelectorAll("tbody tr")].find((each) => each.dataset.row === name);
const cellAt = (name, field) => rowNamed(name)?.cells[[...sheet.querySelectorAll("thead tr:last-child th")].findIndex((each) => each.dataset.field === field)];
/** Returns a summary of a row, for a dialog that covers the row. */
const about = (row, ...fields) => fields.map((field) => cellAt(row, field)).filter(Boolean).map(textOf).filter(Boolean).join(" → ");

function moveTo(cell, focus = true) {
  if (!cell) return;
  sheet.querySelector("tbody [tabindex]")?.removeAttribute("tabindex");
  cell.tabIndex = 0;
  if (focus) cell.focus();
}

async function refresh(row, field) {
  const { scrollLeft, scrollTop } = sheet.firstElementChild, query = new URLSearchParams(location.search);
  query.set("part", "1");
  if (row) query.set("row", row);
  await load(sheet, `${address}?${query}`);
  sheet.firstElementChild.scrollTo(scrollLeft, scrollTop);
  document.getElementById("revision").textContent = `revision ${revision()}`;
  moveTo(cellAt(row, field) ?? sheet.querySelector("tbody th"));
}

/** Sends an edit. If someone else changed the document first, reloads the sheet and keeps the user's input in the form. */
async function save(form, route, body, row, field) {
  let edited;
  try {
    edited = await call(route, { ...body, based_on: revision() });
  } catch (error) {
    if (error.code !== "stale") throw error;
    const was = rowNamed(row)?.dataset.chain;
    await refresh(row, field);
    // An import renumbers the rows, so this number may belong to a different row.
    if (rowNamed(row)?.dataset.chain !== was) {
      form.dataset.lost = "true";
      error.message += "\nNothing was saved, and this row has changed or moved. Copy what you typed, and open the row again.";
    } else {
      const now = field && cellAt(row, field);
      error.message += `\nNothing was saved.${now ? ` The cell now contains “${textOf(now)}”.` : ""} To save your change anyway, try again.`;
    }
    throw error;
  }
  form.closest("dialog").close();
  for (const field of document.querySelectorAll("#title-block [name=based_on]")) if (Number(field.value) === edited.changes.before) field.value = edited.changes.after;
  const added = edited.changes.rows.find((each) => each.type === "added" && route.startsWith("POST") && route.endsWith("/rows"));
  await refresh(added ? `:${added.row}` : row, field);
  notify(`Saved as revision ${revision()}. `, make("a", { href: `${address}/history#changes` }, "See the impact"));
}

function open(id, submit, values) {
  const form = openDialog(id, values);
  delete form.dataset.lost;
  form.onsubmit = (event) => {
    event.preventDefault();
    if (!form.dataset.lost) attempt(form, () => submit(event.submitter?.value));
  };
  return form;
}

function editCell(cell) {
  const { field } = heading(cell).dataset, { row } = cell.parentElement.dataset, old = textOf(cell);
  if ("figure" in heading(cell).dataset) return notify("This value is calculated from the ratings. You cannot edit it.");
  const shared = () => JSON.parse(rowNamed(row).dataset[field === "mode" ? "modeRows" : EFFECT_FIELD.test(field) ? "effectRows" : "none"] ?? "[]");
  const renames = Boolean(old) && RENAMEABLE_FIELD.test(field), others = shared().length - 1;
  const form = open("cell", () => {
    const text = form.text.value.trim(), why = form.why.value, everywhere = form.everywhere.checked;
    if (text === textOf(cellAt(row, field))) return form.closest("dialog").close();
    if (renames && everywhere && text) return save(form, `POST ${api}/rename`, { field: /^(level|higher)_/.test(field) ? "item" : field, old, new: text, why }, row, field);
    return save(form, `PATCH ${api}/rows`, { rows: everywhere && others > 0 ? shared() : [row], cells: { [field]: text || null }, why }, row, field);
  }, { text: old });
  form.querySelector("h2").textContent = `${heading(cell).title}, row ${cell.parentElement.cells[0].textContent}`;
  const chain = EFFECT_FIELD.test(field) ? ["mode", "effect", "end_effect"] : ["cause", "mode"];
  form.querySelector(".about").textContent = about(row, ...chain.filter((each) => each !== field));
  form.querySelector(".tick").hidden = !renames && others < 1;
  form.querySelector(".tick span").textContent = renames ? "Change this text in every row that contains it" : `Also in the ${others === 1 ? "other row" : `${others} other rows`} of this failure`;
  const help = form.querySelector(".help");
  help.replaceChildren();
  (form.text.oninput = () => hint(help, form.text, field, scale))();
  form.text.onkeydown = (event) => {
    if (event.key !== "Enter" || event.shiftKey || event.isComposing) return;
    event.preventDefault();
    form.requestSubmit();
  };
  form.text.select();
  const dialog = form.closest("dialog"), at = cell.getBoundingClientRect();
  const height = field === "mode" || field === "cause" ? 470 : dialog.offsetHeight + 70;
  dialog.style.left = `${Math.max(8, Math.min(at.left, innerWidth - dialog.offsetWidth - 12))}px`;
  dialog.style.top = `${Math.max(8, Math.min(at.top + 26, innerHeight - height))}px`;
}

function addRow(line) {
  const after = line?.dataset.row;
  const form = open("row", () => save(form, `POST ${api}/rows`, { ...bodyOf(form), after }, after));
  form.querySelector("#row-place").textContent = line ? `Below row ${line.cells[0].textContent}. In an FMEA or a control plan, leave the item, function or mode empty to use the value from that row.` : "";
  const help = form.querySelector(".help");
  help.replaceChildren();
  for (const input of form.querySelectorAll("input")) input.onfocus = input.oninput = () => hint(help, input, input.name.slice(6), scale);
}

function rowMenu(line) {
  const { row } = line.dataset;
  const form = open("row-menu", (choice) => {
    if (choice === "remove" || choice === "complete") return save(form, `POST ${api}/${choice === "remove" ? "remove-rows" : choice}`, { rows: [row] }, row);
    form.closest("dialog").close();
    if (choice === "below") addRow(line);
    else openDialog("action", { row, based_on: revision() }).querySelector(".about").textContent = about(row, "cause", "mode");
  });
  form.querySelector(".about").textContent = about(row, "cause", "mode");
  form.querySelector("h2").textContent = `Row ${line.cells[0].textContent}`;
  form.querySelector("[value=complete]").hidden = !line.matches(".draft");
}

const edit = (cell) => editable && (cell.matches("th") ? rowMenu(cell.parentElement) : editCell(cell));
const cellOf = ({ target }) => !target.closest("a") && target.closest("tbody td, tbody th");

sheet.addEventListener("click", (event) => {
  const cell = cellOf(event);
  moveTo(cell);
  if (cell && cell.matches("th")) edit(cell);
});
sheet.addEventListener("dblclick", (event) => cellOf(event) && cellOf(event).matches("td") && edit(cellOf(event)));
sheet.addEventListener("keydown", (event) => {
  const cell = cellOf(event);
  if (!cell || event.altKey || event.ctrlKey || event.metaKey) return;
  const line = cell.parentElement, link = cell.querySelector("a");
  const action = {
    ArrowLeft: () => moveTo(cell.previousElementSibling),
    ArrowRight: () => moveTo(cell.nextElementSibling),
    ArrowUp: () => moveTo(line.previousElementSibling?.cells[cell.cellIndex]),
    ArrowDown: () => moveTo(line.nextElementSibling?.cells[cell.cellIndex]),
    Home: () => moveTo(line.firstElementChild),
    End: () => moveTo(line.lastElementChild),
    Enter: () => edit(cell),
    F2: () => edit(cell),
    t: () => link?.click(),
  }[event.key];
  if (!action) return;
  event.preventDefault();
  action();
});
document.getElementById("add-row")?.addEventListener("click", () => addRow());

const marked = sheet.querySelector(".marked");
moveTo(marked?.cells[0] ?? sheet.querySelector("tbody th"), Boolean(marked));
marked?.scrollIntoView({ block: "center" });
