// The table of problems. Only one page of it is in the document at a time.
const PAGE_ROWS = 100;
const ANSWERS = ["YES", "NO", "MAYBE", "ERROR"];
const KINDS = {
  all: () => true,
  "solved by some run": (problem) => problem.results.some(isSolved),
  "solved by no run": (problem) => !problem.results.some(isSolved),
  "solved by just one run": (problem) => problem.results.filter(isSolved).length === 1,
  "answered differently": (problem) => new Set(problem.results.filter(Boolean).map((r) => r.answer)).size > 1,
  conflicts: (problem) => problem.conflict,
};
const collator = new Intl.Collator("en", { numeric: true });

// A column's `key` is a string, a number, or missing, which sorts last.
const columns = [
  { title: "Problem", key: (p) => p.name, cell: (p) => element("td", {}, p.name) },
  { title: "Category", key: (p) => p.category, cell: (p) => element("td", {}, p.category) },
  { title: "Expected", key: (p) => p.expected, cell: (p) => element("td", { class: p.expected }, p.expected ?? "") },
  ...runs.flatMap((title, run) => [
    {
      title,
      style: `run ${colour(run)}`,
      key: (p) => p.results[run] && ANSWERS.indexOf(p.results[run].answer),
      cell: ({ results: { [run]: r } }) => element("td", { class: r?.answer, title: r?.error }, r?.answer ?? "–"),
    },
    {
      title: "time",
      style: "time",
      key: (p) => p.results[run]?.seconds,
      cell: ({ results: { [run]: r } }) => element("td", { class: "time" }, r ? duration(r.seconds) : ""),
    },
  ]),
];
const view = { rows: [], page: 0, column: null, direction: 1 };

function selectRows() {
  const words = byId("search").value.toLowerCase().split(/\s+/);
  const [answer, from] = [byId("answer").value, byId("from").value];
  const kind = Object.values(KINDS)[byId("kind").value];
  view.rows = inCategory().filter((problem) => {
    const path = `${problem.category}/${problem.name}`.toLowerCase();
    const results = from === "" ? problem.results : [problem.results[from]];
    const answered = results.some((result) => result && (answer === "" || result.answer === answer));
    return answered && kind(problem) && words.every((word) => path.includes(word));
  });
  if (view.column) view.rows.sort((p, q) => compare(view.column.key(p), view.column.key(q)));
  showPage(0);
}

function compare(a, b) {
  if (a == null || b == null) return (a == null) - (b == null);
  return view.direction * (typeof a === "string" ? collator.compare(a, b) : a - b);
}

function showPage(page) {
  view.page = page;
  const [first, total] = [page * PAGE_ROWS, view.rows.length];
  const shown = view.rows.slice(first, first + PAGE_ROWS);
  const row = (p) => element("tr", { class: p.conflict ? "disputed" : null }, ...columns.map((c) => c.cell(p)));
  byId("problems").tBodies[0].replaceChildren(...shown.map(row));
  byId("count").textContent = total ? `${first + 1}–${first + shown.length} of ${total}` : "No problem matches";
  byId("previous").disabled = page === 0;
  byId("next").disabled = first + PAGE_ROWS >= total;
}

function showInTable(problem) {
  byId("search").value = `${problem.category}/${problem.name}`;
  for (const id of ["kind", "answer", "from"]) byId(id).selectedIndex = 0;
  selectRows();
  byId("search").scrollIntoView();
}

function heading(column) {
  const cell = element("th", { class: column.style }, element("button", {}, column.title));
  cell.onclick = () => {
    view.direction = view.column === column ? -view.direction : 1;
    view.column = column;
    for (const other of cell.parentNode.children) other.removeAttribute("aria-sort");
    cell.setAttribute("aria-sort", view.direction > 0 ? "ascending" : "descending");
    selectRows();
  };
  return cell;
}

byId("problems").tHead.append(element("tr", {}, ...columns.map(heading)));
addOptions("kind", Object.keys(KINDS));
addOptions("from", runs);
byId("search").addEventListener("input", selectRows);
for (const id of ["category", "kind", "answer", "from"]) byId(id).addEventListener("change", selectRows);
byId("previous").onclick = () => showPage(view.page - 1);
byId("next").onclick = () => showPage(view.page + 1);
selectRows();
