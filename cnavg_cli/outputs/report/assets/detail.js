// The chosen event: its region, its facts, its rivals, and what came before and after it.

const MOST_RIVALS = 12;
const MOST_ORDERED = 6;
const ESTIMATES = { exact: ", enumerated", support: ", as support only" };
const detailPlot = new Plot(byId("detail-plot"));

function showDetail(event) {
  byId("detail").hidden = false;
  const where = event.locus ? ` at ${locusText(event.locus)}` : "";
  byId("detail-title").replaceChildren(dot(event), event.name + where, " ", element("span", {}, event.id));
  byId("facts").replaceChildren(...definitions(factsOf(event)));
  byId("variants").replaceChildren(...variantList(event));
  byId("rivals").replaceChildren(...rivalList(event));
  byId("order").replaceChildren(...orderList("Comes after", event.earlier), ...orderList("Comes before", event.later));
  const focus = event.locus && new Set(event.junctions.map(({ place }) => place));
  detailPlot.load(landscape({ event }), event.view ?? wholeView, focus);
}

function moleculeLinks({ molecules }) {
  const links = molecules.slice(0, MOST_ORDERED).map((molecule) => {
    return element("a", { href: "#karyotype", onclick: () => announce("molecule", molecule) }, molecule.title);
  });
  const rest = molecules.length > links.length ? `and ${molecules.length - links.length} more` : "";
  return links.length && element("span", { className: "links" }, ...links, rest);
}

const changeText = (changes) => some(changes.map(([locus, step]) => `${signed(step)}\u00a0at\u00a0${locusText(locus)}`), 3);

/** The rows of events.tsv that it stands for. */
function variantList({ variants }) {
  if (!variants.length) return [];
  const rows = variants.slice(0, MOST_ORDERED).map(([id, type, likelihood, changes]) => {
    const about = element("td", { title: id }, data.types[type][0], " ", element("span", { className: "note" }, changeText(changes) || "no change"));
    return element("tr", {}, element("td", {}, ...meter(likelihood)), about);
  });
  const rest = variants.length - rows.length;
  return [
    element("h4", {}, "What it may have done to copy number"),
    element("table", {}, ...rows),
    rest ? element("p", { className: "note" }, `And ${commas(rest)} less likely.`) : "",
  ];
}

function clusterLink({ cluster }) {
  const place = panels.findIndex((panel) => panel.cluster === cluster);
  return place < 0 ? cluster : element("a", { href: `#panel-${place}` }, panels[place].title);
}

function factsOf(event) {
  const [lower, upper] = event.cost;
  const called = event.junctions.filter(({ ends }) => ends.length === 2);
  const loose = event.junctions.filter(({ ends }) => ends.length === 1);
  const error = event.error === null ? "" : ` ± ${chance(event.error)}`;
  const [deleted, gained, broken] = event.geneRuns.map((runs) => geneNames(runs, 10));
  return [
    ["Consequence", event.text],
    ["Likelihood", chance(event.likelihood) + error + (ESTIMATES[event.estimate] ?? "") + (event.converged ? "" : "; the chains disagree")],
    ["Readings", event.readings.map(([type, share]) => `${data.types[type][0]} ${chance(share)}`).join(", ")],
    ["Before doubling", data.doubled && chance(event.before)],
    ["Copy number", changeText(event.changes)],
    ["Applied", event.copies > 1 && `${event.copies} times`],
    ["Rearrangements", event.locus && (lower === upper ? `${lower}` : `${lower} to ${upper}`)],
    ["Junctions", some(called.map(({ id }) => id), 8)],
    ["Loose ends", some(loose.map(({ ends }) => endText(ends[0])), 4)],
    ["Cluster", clusterLink(event)],
    ["Molecules", moleculeLinks(event)],
    ["Genes broken", broken],
    ["Genes deleted", deleted],
    ["Genes gained", gained],
  ];
}

/** A table of events to choose from. Each item is an event, a probability and a remark. */
function eventList(items) {
  const rows = items.map(([event, probability, remark]) => {
    const name = element("button", { className: "link" }, dot(event), event.name);
    const about = element("td", {}, name, " ", element("span", { className: "note" }, remark));
    return element("tr", { onclick: () => choose(event) }, element("td", {}, ...meter(probability)), about);
  });
  return element("table", {}, element("tbody", {}, ...rows));
}

function rivalList(event) {
  if (!event.junctions.length) return [];
  const heading = element("h4", {}, "Rival explanations of its junctions");
  const rivals = rivalsOf(event);
  if (!rivals.length) return [heading, element("p", { className: "note" }, "None is likely enough to be listed.")];
  const own = new Set(event.junctions);
  const items = rivals.slice(0, MOST_RIVALS).map((rival) => {
    const shared = rival.junctions.filter((junction) => own.has(junction)).length;
    const others = rival.junctions.length - shared;
    const part = shared < own.size ? `${shared} of these ${own.size}` : shared > 1 ? "these junctions" : "this junction";
    const change = rival.changes.reduce((sum, [locus, step]) => sum + step * lengthOf(locus), 0);
    const net = change ? `; ${change < 0 ? "loses" : "gains"} ${sizeText(Math.abs(change)).replace(" ", "\u00a0")}` : "";
    return [rival, rival.likelihood, `with ${part}${others ? ` and ${counted(others, "other")}` : ""}${net}`];
  });
  const rest = rivals.length - items.length;
  return [heading, eventList(items), rest ? element("p", { className: "note" }, `And ${commas(rest)} less likely.`) : ""];
}

function orderList(title, pairs) {
  const items = pairs.slice(0, MOST_ORDERED).map(([event, probability]) => [event, probability, locusText(event.locus)]);
  return items.length ? [element("h4", {}, title), eventList(items)] : [];
}
