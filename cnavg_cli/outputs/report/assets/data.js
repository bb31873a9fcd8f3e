// The results, with the links between them. A locus is [contig, start, end], 1-based and closed.

async function inflate(base64) {
  const bytes = Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"))).json();
}

const embedded = JSON.parse(document.getElementById("data").textContent);
const data = typeof embedded === "string" ? await inflate(embedded) : embedded;

function records({ columns, rows }) {
  return rows.map((row) => Object.fromEntries(columns.map((column, i) => [column, row[i]])));
}

const contigs = data.contigs.map(([name, length, label]) => ({ name, length, label }));
const wholeGenome = contigs.map(({ length }, contig) => [contig, 1, length]);
const segments = data.segments.map(([locus, called, balanced, minor, homologues]) => ({ locus, called, balanced, minor, homologues }));
const genes = data.genes.map(([name, locus]) => ({ name, locus }));
const junctions = records(data.junctions);
const events = records(data.events);
const molecules = records(data.molecules);
const panels = data.panels.map(([cluster, title, members, view, evidence]) => ({ cluster, title, members, view, evidence }));
const lengthOf = ([, start, end]) => end - start + 1;

/** An event also goes by the ids of its variants. */
const eventById = new Map(events.flatMap((event) => [[event.id], ...event.variants].map(([id]) => [id, event])));

for (const layer of [...data.landscape, ...data.timeline].flatMap(({ layers }) => layers)) {
  layer.marks = layer.marks.map(([outline, pen, start, end, y, rise, subject, text, unless]) => (
    { outline, pen: data.pens[pen], start, end, y, rise, subject, text, unless }
  ));
}
junctions.forEach((junction, place) => Object.assign(junction, { place, creator: eventById.get(junction.event), creators: [] }));
for (const event of events) {
  event.junctions = event.junctions.map((index) => junctions[index]);
  [event.name, event.colour] = data.types[event.type];
  Object.assign(event, { earlier: [], later: [], molecules: [] });
  for (const junction of event.junctions) junction.creators.push(event);
}
for (const molecule of molecules) {
  molecule.length = molecule.pieces.reduce((sum, [locus]) => sum + lengthOf(locus), 0);
  molecule.title = molecule.name.includes("(") ? molecule.name : contigs[molecule.contig].label;
  molecule.makers = [...new Set(molecule.events.map((id) => eventById.get(id)))].filter(Boolean);
  for (const event of molecule.makers) event.molecules.push(molecule);
}
for (const [first, second, probability] of data.order) {
  eventById.get(first).later.push([eventById.get(second), probability]);
  eventById.get(second).earlier.push([eventById.get(first), probability]);
}

const overlap = (a, b) => a[0] === b[0] && a[1] <= b[2] && b[1] <= a[2];

/** All that an event changes or breaks. */
function lociOf(event) {
  const breaks = event.junctions.flatMap(({ ends }) => ends.map(([contig, pos]) => [contig, pos, pos]));
  return event.locus ? [event.locus, ...event.changes.map(([locus]) => locus), ...breaks] : [];
}

/** The other events that create any of its junctions, likeliest first. */
function rivalsOf(event) {
  const rivals = new Set(event.junctions.flatMap((junction) => junction.creators));
  rivals.delete(event);
  return [...rivals].sort((a, b) => b.likelihood - a.likelihood);
}
