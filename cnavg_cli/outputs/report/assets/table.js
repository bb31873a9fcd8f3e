// The table of events. Rows are made as the reader scrolls to them, since there can be thousands.

const BATCH = 100;

function likelihoodCell(event) {
  const warning = element("span", { className: "alert", title: "The chains disagree on this event" }, " !");
  const error = event.error >= 0.005 ? ` ± ${chance(event.error)}` : "";
  return [...meter(event.likelihood), error, event.converged ? "" : warning];
}

function locusCell(event) {
  if (!event.locus) return [];
  const others = new Set(lociOf(event).map(([contig]) => contigs[contig].label));
  others.delete(contigs[event.locus[0]].label);
  const rest = others.size > 1 ? `${others.size} others` : [...others][0];
  return [locusText(event.locus), rest ? element("span", { className: "note" }, ` + ${rest}`) : ""];
}

const sizeOf = ({ locus }) => locus && lengthOf(locus);

/** `key` gives the value to sort by, or null. Numbers sort downwards at the first click. */
const COLUMNS = [
  { title: "Type", key: (e) => e.name, cell: (e) => [dot(e), e.name] },
  { title: "Consequence", key: (e) => e.score, cell: (e) => [element("span", { title: e.text }, e.text)], downwards: true, wide: true },
  { title: "Likelihood", key: (e) => e.likelihood, cell: likelihoodCell, downwards: true },
  { title: "Locus", key: ({ locus }) => locus && offsets[locus[0]] + locus[1], cell: locusCell },
  { title: "Size", key: sizeOf, cell: (e) => [e.locus ? sizeText(sizeOf(e)) : ""], number: true },
  { title: "Junctions", key: (e) => e.junctions.length, number: true },
  data.doubled && { title: "Before doubling", key: (e) => e.before, cell: (e) => [chance(e.before)], number: true },
  { title: "Event", key: (e) => e.id },
].filter(Boolean);

class EventTable {
  #body = byId("event-table").tBodies[0];
  #listed = [];
  #column = COLUMNS[1];
  #downwards = true;
  #selected;

  /** `onSelect` is called with each event that becomes the selected one. */
  constructor(onSelect) {
    this.onSelect = onSelect;
    for (const column of COLUMNS) {
      const button = element("button", { onclick: () => this.#sortBy(column) }, column.title);
      column.header = element("th", { className: column.number ? "number" : "", scope: "col" }, button);
    }
    byId("event-table").tHead.rows[0].append(...COLUMNS.map(({ header }) => header));
    const types = new Map(events.map(({ type, name }) => [type, name]));
    byId("type").append(...[...types].sort().map(([value, name]) => element("option", { value }, name)));
    for (const id of ["search", "type", "likely-only"]) byId(id).addEventListener("input", () => this.#list());
    byId("scroller").addEventListener("scroll", ({ target }) => {
      if (target.scrollTop + 2 * target.clientHeight > target.scrollHeight) this.#extend(this.#body.rows.length + BATCH);
    });
    this.#body.addEventListener("keydown", (press) => {
      const step = { ArrowDown: 1, ArrowUp: -1, Enter: 0 }[press.key];
      const event = this.#listed[press.target.sectionRowIndex + step];
      if (!event) return;
      press.preventDefault();
      this.select(event).focus({ preventScroll: true });
    });
    this.#list();
  }

  filter({ query = "", type = "", likelyOnly = false }) {
    byId("search").value = query;
    byId("type").value = type;
    byId("likely-only").checked = likelyOnly;
    this.#list();
  }

  /** Returns its row, scrolled into view, unless the filters hide it. */
  select(event) {
    this.#selected = event;
    const place = this.#listed.indexOf(event);
    if (place >= this.#body.rows.length) this.#extend(place + BATCH);
    this.#body.querySelector('[aria-selected="true"]')?.setAttribute("aria-selected", false);
    const row = this.#body.rows[place];
    if (row) {
      row.setAttribute("aria-selected", true);
      const scroller = byId("scroller");
      const lowest = row.offsetTop + row.offsetHeight - scroller.clientHeight;
      scroller.scrollTop = Math.min(Math.max(scroller.scrollTop, lowest), row.offsetTop - row.offsetHeight);
    }
    this.onSelect(event);
    return row;
  }

  #sortBy(column) {
    this.#downwards = column === this.#column ? !this.#downwards : Boolean(column.number || column.downwards);
    this.#column = column;
    this.#list();
  }

  #list() {
    const matches = matcher(byId("search").value);
    const type = byId("type").value;
    const least = byId("likely-only").checked ? data.likely : -1;
    const sign = this.#downwards ? -1 : 1;
    this.#listed = events
      .filter((event) => event.likelihood > least && (!type || event.type === type) && matches(event))
      .map((event) => [this.#column.key(event), event])
      .sort(([a], [b]) => (a === null) - (b === null) || sign * ((a > b) - (a < b)))
      .map(([, event]) => event);

    for (const { header } of COLUMNS) header.removeAttribute("aria-sort");
    this.#column.header.setAttribute("aria-sort", this.#downwards ? "descending" : "ascending");
    const part = this.#listed.length < events.length ? `${commas(this.#listed.length)} of ` : "";
    const noGenes = !this.#listed.length && !genes.length && byId("search").value;
    const hint = noGenes ? ". To search by gene, give --genes to cnavg summarize." : "";
    byId("count").textContent = part + counted(events.length, "event") + hint;
    this.#body.replaceChildren();
    byId("scroller").scrollTop = 0;
    this.#extend(BATCH);
  }

  #extend(count) {
    this.#body.append(...this.#listed.slice(this.#body.rows.length, count).map((event) => this.#row(event)));
  }

  #row(event) {
    const cells = COLUMNS.map(({ key, cell, number, wide }) =>
      element("td", { className: number ? "number" : wide ? "wide" : "" }, ...(cell ? cell(event) : [key(event) ?? ""])),
    );
    const row = element("tr", { tabIndex: 0, onclick: () => this.select(event) }, ...cells);
    row.setAttribute("aria-selected", event === this.#selected);
    return row;
  }
}
