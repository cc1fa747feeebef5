// Behaviour shared by all pages: buttons and forms that call the API, dialogs, filters and keyboard shortcuts.
import { attempt, bodyOf, call, load, make, notify, openDialog } from "./calls.js";

async function send(element, body) {
  const answer = await call(element.dataset.api, body);
  if (element.dataset.done) sessionStorage.done = JSON.stringify([...JSON.parse(element.dataset.done), body]);
  if (element.dataset.then) location.assign(element.dataset.then.replace("{id}", encodeURIComponent(answer.id)));
  else location.reload();
  // Stay busy until the next page loads, so that a second click does nothing.
  await new Promise(() => {});
}

document.addEventListener("click", ({ target }) => {
  for (const menu of document.querySelectorAll(".menu[open]")) if (!menu.firstElementChild.contains(target)) menu.open = false;
  const button = target.closest("button");
  if (!button) return;
  const data = button.dataset;
  if ("close" in data) button.closest("dialog").close();
  if (data.open) {
    const form = openDialog(data.open, JSON.parse(data.fill));
    form.querySelector(".about").textContent = data.about ?? "";
    if (data.call) form.dataset.api = data.call;
  }
  if (data.api && (!data.confirm || confirm(data.confirm))) attempt(button, () => send(button, data.body && JSON.parse(data.body)));
});

document.addEventListener("submit", (event) => {
  const form = event.target;
  if (!form.dataset.api) return;
  event.preventDefault();
  attempt(form, () => send(form, bodyOf(form)).catch((error) => {
    // Rows may have moved, so the user must reload and check before sending this again.
    if (error.code === "stale") error.message += "\nNothing was saved. Copy what you typed, and reload the page.";
    throw error;
  }));
});

document.addEventListener("change", ({ target }) => target.closest("form[data-auto]")?.requestSubmit());

document.addEventListener("keydown", (event) => {
  if (event.key === "Escape") notify();
  if (event.key === "Escape") for (const menu of document.querySelectorAll(".menu[open]")) menu.open = false;
  if (event.ctrlKey || event.metaKey || event.altKey || event.repeat || event.target.closest("input, select, textarea, dialog")) return;
  const element = [...document.querySelectorAll("[data-key]")].find((each) => [...each.dataset.key].includes(event.key.toLowerCase()));
  if (!element) return;
  event.preventDefault();
  if (element.matches("input")) element.focus();
  else element.click();
});

// The page reloads after a decision on a link, so show what was decided, with a button to reverse it.
if (sessionStorage.done) {
  const [message, [label, api], body] = JSON.parse(sessionStorage.done), other = make("button", { className: "small" }, label);
  delete sessionStorage.done;
  Object.assign(other.dataset, { api, body: JSON.stringify(body) });
  notify(message, ...(api ? [other] : []));
}

for (const panel of document.querySelectorAll("[data-load]")) {
  load(panel, panel.dataset.load)
    .catch((error) => (panel.firstElementChild.textContent = error.message))
    .finally(() => (panel.ariaBusy = "false"));
}
