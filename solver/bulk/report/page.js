"use strict";
const STEP = 100;
const [search, statusChoice, found, more] = ["search", "status", "found", "more"].map(id => document.getElementById(id));
const body = document.querySelector("#results tbody");
const entries = JSON.parse(document.getElementById("data").textContent);
for (const e of entries) {
  const fields = [e.id, e.status, e.family, e.formula, e.parameters, e.reason, e.invariants, e.conjecture, e.recurrence];
  fields.push(...(e.extras ?? []).flatMap(extra => [extra.formula, extra.note]));
  e.words = fields.join("\n").toLowerCase();
}
let matches = [];

function add(parent, name, kind, text) {
  const element = parent.appendChild(document.createElement(name));
  element.className = kind;
  element.textContent = text ?? "";
  return element;
}

function addRow(e) {
  const row = add(body, "tr", e.status);
  add(row, "th", "", e.id);
  add(row, "td", "status", e.status);
  add(row, "td", "", e.family);
  const answer = add(row, "td", "");
  if (e.math) add(answer, "div", "math").innerHTML = e.math;
  if (e.formula) add(answer, "code", e.math ? "source" : "", e.formula);
  if (e.parameters) add(answer, "div", "source", `parameters: ${e.parameters}`);
  if (e.reason) add(answer, "div", "reason", e.reason);
  if (e.invariants) add(answer, "div", "source", e.invariants);
  if (e.conjecture) add(answer, "div", "conjecture", [e.conjecture, e.recurrence].filter(Boolean).join(": "));
  for (const extra of e.extras ?? []) {
    const line = add(answer, "div", "extra");
    add(line, "span", "source", extra.label);
    if (extra.math) add(line, "div", "math").innerHTML = extra.math;
    if (extra.formula) add(answer, "code", extra.math ? "source" : "", extra.formula);
    if (extra.note) add(extra.formula ? answer : line, "div", "source", extra.note);
  }
  if (e.plot) add(answer, "div", "plot").innerHTML = e.plot;
  const range = add(row, "td", "", e.range);
  for (const condition of e.assumed ?? []) add(range, "div", "math").innerHTML = condition;
}

function showMore() {
  matches.slice(body.rows.length, body.rows.length + STEP).forEach(addRow);
  more.hidden = body.rows.length === matches.length;
  found.textContent = `${matches.length} of ${entries.length}`;
}

function filter() {
  const words = search.value.toLowerCase().split(/\s+/);
  const wanted = statusChoice.value;
  matches = entries.filter(e => (!wanted || e.status === wanted) && words.every(word => e.words.includes(word)));
  body.replaceChildren();
  showMore();
}

search.addEventListener("input", filter);
statusChoice.addEventListener("change", filter);
more.addEventListener("click", showMore);
filter();
