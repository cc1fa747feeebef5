// API calls, forms, dialogs and notices, used by the other scripts. User text is never inserted as HTML.

/** Creates an element with these properties and children. */
export function make(tag, properties = {}, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children.flat().filter(Boolean));
  return element;
}

/** Calls a route such as "POST /api/v1/links". Throws an error with a `code` if the request fails. */
export async function call(route, body) {
  const [method, address] = route.split(" ");
  const json = body !== undefined && !(body instanceof FormData);
  let response;
  try {
    response = await fetch(address, { method, headers: json ? { "Content-Type": "application/json" } : {}, body: json ? JSON.stringify(body) : body });
  } catch {
    throw new Error("The server cannot be reached. Is fmeagraph still running?");
  }
  const answer = await response.json().catch(() => ({ message: `The server answered with status ${response.status}.` }));
  if (response.status === 401) answer.message = "You have been signed out. Sign in again in another tab, and then try again here.";
  if (!response.ok) throw Object.assign(new Error(answer.message), { code: answer.error });
  return answer;
}

/** Fills an element with an HTML fragment from the server, which has already escaped it. */
export async function load(element, address) {
  const response = await fetch(address);
  if (!response.ok || response.redirected) throw new Error("This could not be loaded. Reload the page.");
  element.innerHTML = await response.text();
}

const NOTICE_MILLISECONDS = 9000;
let timer;

/** Shows a notice. It disappears after a while, unless it contains a button. */
export function notify(...content) {
  const notice = document.getElementById("notice");
  notice.replaceChildren(...content);
  clearTimeout(timer);
  if (!notice.querySelector("button")) timer = setTimeout(() => notice.replaceChildren(), NOTICE_MILLISECONDS);
}

/** Runs `work` unless the form is busy. On an error, the form shows the message and keeps the user's input. */
export async function attempt(form, work) {
  if (form.ariaBusy === "true") return;
  const shown = form.querySelector(".error");
  form.ariaBusy = "true";
  try {
    await work();
  } catch (error) {
    if (shown) shown.textContent = error.message;
    else notify(error.message);
  } finally {
    form.ariaBusy = "false";
  }
}

/** Returns a form's fields as a request body. A name such as "cells.mode" is nested. data-as sets how a value is sent. */
export function bodyOf(form) {
  if (form.querySelector("[type=file]")) return new FormData(form);
  const body = {};
  for (const field of form.querySelectorAll("[name]")) {
    const as = field.dataset.as, dot = field.name.indexOf(".");
    const holder = dot < 0 ? body : (body[field.name.slice(0, dot)] ??= {});
    if (as === "changed" ? field.value === field.dataset.was : field.value === "") continue;
    const numeric = as === "number" || field.type === "number";
    holder[field.name.slice(dot + 1)] = as === "list" ? [field.value] : numeric ? (field.value === "" ? null : Number(field.value)) : field.value;
  }
  return body;
}

/** Opens a dialog with these field values, and returns its form. */
export function openDialog(id, values = {}) {
  const dialog = document.getElementById(id), form = dialog.querySelector("form");
  form.reset();
  form.querySelector(".error").textContent = "";
  for (const field of form.querySelectorAll("[name]")) {
    if (field.name in values) field.value = values[field.name] ?? "";
    field.dataset.was = field.value;
  }
  dialog.showModal();
  return form;
}
