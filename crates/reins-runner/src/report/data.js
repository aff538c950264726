// The results, and what the plots and the table share. Names reach the page only as text nodes.
"use strict";
const byId = (id) => document.getElementById(id);
const data = JSON.parse(byId("data").textContent);
const runs = data.runs;
const problems = data.problems.map(([category, name, expected, conflict, cells]) => ({
  category,
  name,
  expected,
  conflict,
  results: cells.map((cell) => cell && { answer: cell[0], seconds: cell[1], error: cell[2] }),
}));

const isSolved = (result) => result?.answer === "YES" || result?.answer === "NO";
const colour = (run) => `c${run % data.colours}`;
const duration = (s) => (s < 1 ? `${+(s * 1000).toFixed(1)} ms` : `${+s.toFixed(2)} s`);

function fill(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (value != null) node.setAttribute(name, value);
  }
  node.append(...children);
  return node;
}
const element = (tag, attributes, ...children) => fill(document.createElement(tag), attributes, children);
const shape = (tag, attributes, ...children) =>
  fill(document.createElementNS(byId("cactus").namespaceURI, tag), attributes, children);
const addOptions = (id, labels) => labels.forEach((label, i) => byId(id).add(new Option(label, i)));

const categories = [...new Set(problems.map((problem) => problem.category))];
addOptions("category", categories);

function inCategory() {
  const chosen = byId("category").value;
  return chosen === "" ? problems : problems.filter((problem) => problem.category === categories[chosen]);
}
