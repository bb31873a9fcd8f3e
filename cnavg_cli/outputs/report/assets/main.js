// Draws the page from the top down, and connects its controls.

function startGenome() {
  const plots = ["genome-plot", "timeline-plot"].map((id) => new Plot(byId(id), (view) => show(view)));
  const [genome, timeline] = plots;
  const tracks = () => landscape({ unused: byId("show-unused").checked, clusters: true });
  function show(view) {
    for (const plot of plots) plot.show(view);
    byId("locus").value = view === wholeView ? "" : view[0].map(locusText).join(" ");
    byId("locus-problem").textContent = "";
  }
  genome.load(tracks(), wholeView);
  timeline.load(data.timeline, wholeView);
  document.addEventListener("view", ({ detail: view }) => show(view));
  byId("whole-genome").onclick = () => show(wholeView);
  byId("zoom-out").onclick = () => show(widerView(genome.view));
  byId("show-unused").onchange = () => {
    genome.tracks = tracks();
    genome.show(genome.view);
  };
  byId("locus-form").onsubmit = (submission) => {
    submission.preventDefault();
    const terms = termsOf(byId("locus").value);
    const unknown = terms.find((term) => !windowFor(term));
    if (unknown) byId("locus-problem").textContent = `${unknown} is no locus or gene of these results.`;
    else show(terms.length ? evenView(terms.map(windowFor).sort((a, b) => a[0] - b[0] || a[1] - b[1])) : wholeView);
  };
}

function startEvents() {
  const table = new EventTable(showDetail);
  document.addEventListener("choose", ({ detail: event }) => {
    table.select(event);
    byId("detail").scrollIntoView({ block: "nearest" });
  });
  for (const link of document.querySelectorAll("[data-type]")) {
    link.onclick = () => table.filter({ type: link.dataset.type, likelyOnly: true });
  }
  for (const link of document.querySelectorAll("[data-cluster]")) {
    link.onclick = () => table.filter({ query: link.dataset.cluster });
  }
  for (const link of document.querySelectorAll("[data-highlight]")) {
    const [card, entry] = link.dataset.highlight.split(" ");
    const [view, causes] = data.highlights[card][entry];
    link.onclick = () => {
      if (view) announce("view", view);
      if (causes.length) table.select(events[causes[0]]);
    };
  }
  const ranked = events.filter((event) => event.junctions.length).sort((a, b) => b.score - a.score);
  if (events.length) table.select(ranked[0] ?? events[0]);
}

function startDrawings() {
  for (const holder of document.querySelectorAll("[data-drawing]")) paint(holder, data.drawings[holder.dataset.drawing]);
  document.addEventListener("molecule", ({ detail: molecule }) => showMolecule(molecule));
  document.addEventListener("click", ({ target }) => {
    const section = byId(target.closest("a")?.hash.slice(1));
    if (section?.tagName === "DETAILS") section.open = true;
  });
}

function startPanel(panel, index) {
  const details = byId(`panel-${index}`);
  const plot = new Plot(details.querySelector(".plot"));
  const showIfNew = () => details.open && !plot.view && plot.load(landscape(), panel.view, new Set(panel.members));
  details.addEventListener("toggle", showIfNew);
  const buttons = [...details.querySelectorAll(".evidence button")];
  buttons.forEach((button, finding) => {
    button.onclick = () => {
      const pressed = button.getAttribute("aria-pressed") === "false";
      for (const each of buttons) each.setAttribute("aria-pressed", pressed && each === button);
      plot.show(pressed ? panel.evidence[finding] : panel.view);
    };
  });
  showIfNew();
}

/** The browser gets a turn after each step, so the top of the page can be used at once. */
async function start() {
  const steps = [startPointing, startGenome, startDrawings, startEvents];
  steps.push(...panels.map((panel, index) => () => startPanel(panel, index)));
  for (const step of steps) {
    step();
    await new Promise((resume) => setTimeout(resume));
  }
  document.body.dataset.ready = "true";
}

start();
