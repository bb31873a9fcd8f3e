// The chosen molecule of the karyotype: what it is made of, and the events that made it.

function showMolecule(molecule) {
  for (const node of byId("karyotype-plot").querySelectorAll('polygon[opacity="0"]')) {
    node.classList.toggle("chosen", molecules[node.subject[1]] === molecule);
  }
  const pieces = molecule.pieces.map(([locus, forward]) => locusText(locus) + (forward ? "" : " reversed"));
  const facts = [
    ["Copies", commas(molecule.copies)],
    ["Length", sizeText(molecule.length) + (molecule.circular ? ", circular" : "")],
    ["Centromeres", molecule.centromeres?.toString()],
    ["Probability", `${molecule.probability < 0.01 ? "< 0.01" : chance(molecule.probability)} of exactly this molecule`],
    ["Pieces", element("div", {}, ...pieces.map((piece) => element("div", {}, piece)))],
  ];
  const items = molecule.makers.map((event) => [event, event.likelihood, event.locus && locusText(event.locus)]);
  const rest = molecule.events.filter((id) => !eventById.has(id)).length;
  const remark = rest ? `${counted(rest, "step")} of the best history, too unlikely to be listed.` : items.length ? "" : "No rearrangement or gain.";
  byId("molecule").replaceChildren(
    element("div", {}, element("h3", {}, molecule.title, " ", element("span", {}, molecule.id)), element("dl", {}, ...definitions(facts))),
    element("div", {}, element("h3", {}, "Made by"), eventList(items), element("p", { className: "note" }, remark)),
  );
}
