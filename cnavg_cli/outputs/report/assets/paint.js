// Paints a drawing as SVG, and gives its parts their tooltips and clicks. See drawing.py.

function svgElement(tag, attributes) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  return made;
}

function about(node, subject) {
  if (subject) [node.subject, node.dataset.kind] = [subject, subject[0]];
  return node;
}

function paintShape([[colour, width, opacity, dotted], points, subject]) {
  const look = width ? { fill: "none", stroke: colour, "stroke-width": width } : { fill: colour };
  if (dotted) look["stroke-dasharray"] = "2 3";
  return about(svgElement(width ? "polyline" : "polygon", { points: points.join(" "), opacity, ...look }), subject);
}

function paintText([[size, colour, anchor, bold, italic, upright], x, y, text, subject]) {
  const node = svgElement("text", { x, y, fill: colour, "font-size": size, "text-anchor": anchor, dy: "0.35em" });
  if (bold) node.setAttribute("font-weight", 600);
  if (italic) node.setAttribute("font-style", "italic");
  if (upright) node.setAttribute("transform", `rotate(-90 ${x} ${y})`);
  node.textContent = text;
  return about(node, subject);
}

function paint(holder, drawing) {
  const svg = svgElement("svg", { viewBox: `0 0 ${drawing.width} ${drawing.height}` });
  for (const shape of drawing.shapes) svg.append(paintShape(shape));
  for (const text of drawing.texts) svg.append(paintText(text));
  holder.drawing = drawing;
  holder.replaceChildren(svg);
}

/** By the kind of a subject: the lines of its tooltip, and what a click on it chooses. */
const SUBJECTS = {
  text: [(text) => [text]],
  contig: [(place) => [contigs[place].label, "Click to show it whole"]],
  segment: [(place) => describeSegment(segments[place])],
  gene: [(place) => [genes[place].name, locusText(genes[place].locus)]],
  junction: [(place) => describeJunction(junctions[place]), (place) => choose(junctions[place].creator)],
  event: [(place) => describeEvent(events[place]), (place) => choose(events[place])],
  molecule: [(place) => describeMolecule(molecules[place]), (place) => announce("molecule", molecules[place])],
};

const announce = (name, detail) => document.dispatchEvent(new CustomEvent(name, { detail }));
const choose = (event) => event && announce("choose", event);

/** What is under the pointer, or else a few pixels from it, since lines are thin. */
function subjectNear({ target, clientX, clientY }) {
  if (target.subject || !target.closest?.("svg")) return target.subject;
  for (const reach of [1, 2, 3, 4, 5]) {
    for (const [dx, dy] of [[0, 1], [0, -1], [1, 0], [-1, 0]]) {
      const { subject } = document.elementFromPoint(clientX + reach * dx, clientY + reach * dy) ?? {};
      if (subject) return subject;
    }
  }
  return undefined;
}

function startPointing() {
  const tooltip = byId("tooltip");
  document.addEventListener("mousemove", (move) => {
    const [kind, place] = subjectNear(move) ?? [];
    tooltip.hidden = !kind;
    if (!kind) return;
    tooltip.textContent = SUBJECTS[kind][0](place).filter(Boolean).join("\n");
    tooltip.style.left = "0";
    tooltip.style.top = `${Math.min(move.clientY + 16, innerHeight - tooltip.offsetHeight - 8)}px`;
    tooltip.style.left = `${Math.min(move.clientX + 14, innerWidth - tooltip.offsetWidth - 24)}px`;
  });
  document.addEventListener("scroll", () => (tooltip.hidden = true));
  document.addEventListener("click", (click) => {
    const [kind, place] = subjectNear(click) ?? [];
    tooltip.hidden = true;
    SUBJECTS[kind]?.[1]?.(place);
  });
}
