// Words and elements. The user's names only ever become text nodes.

const byId = (id) => document.getElementById(id);

function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

/** The children of a `dl`, leaving out the terms that have no value. */
const definitions = (facts) =>
  facts.filter(([, value]) => value).flatMap(([term, value]) => [element("dt", {}, term), element("dd", {}, value)]);

const wholeNumbers = new Intl.NumberFormat("en");
const commas = (number) => wholeNumbers.format(number);
const signed = (number) => (number < 0 ? `−${-number}` : `+${number}`);
const chance = (probability) => (probability === null ? "" : probability.toFixed(2));
const shortened = (text, most) => (text.length > most ? `${text.slice(0, most - 1)}…` : text);
const counted = (count, noun) => `${commas(count)} ${noun}${count === 1 ? "" : "s"}`;

/** The first few of `total` items. */
function some(items, most, total = items.length) {
  return items.slice(0, most).join(", ") + (total > most ? ` and ${commas(total - most)} more` : "");
}

function sizeText(bases) {
  const [unit, name] = bases >= 999500 ? [1e6, "Mb"] : bases >= 1e3 ? [1e3, "kb"] : [1, "bp"];
  return `${Number((bases / unit).toPrecision(3))} ${name}`;
}

function locusText([contig, start, end]) {
  const { label, length } = contigs[contig];
  return start === 1 && end === length ? label : `${label}:${commas(start)}-${commas(end)}`;
}

const endText = ([contig, pos, strand]) => `${contigs[contig].label}:${commas(pos)} ${strand === "+" ? "+" : "−"}`;

function timingText({ before }) {
  return data.doubled && before !== null ? `Before the doubling: ${chance(before)}` : "";
}

function describeEvent(event) {
  const where = event.locus && `${locusText(event.locus)} (${sizeText(lengthOf(event.locus))})`;
  return [event.name, where, event.text, `Likelihood: ${chance(event.likelihood)}`, timingText(event)];
}

function describeJunction(junction) {
  const where = junction.ends.map(endText).join(" to ");
  const present = junction.present !== null && junction.present < 0.995 && `In the tumour: ${chance(junction.present)}`;
  if (!junction.event && junction.status === "unused") return [junction.id, where, `Unused: ${junction.reason}`, present];
  return [
    junction.id,
    junction.ends.length === 1 ? `${where}, a loose end` : where,
    `Copy number: ${junction.copies}`,
    present,
    `Likeliest event: ${junction.creator?.name ?? "not listed"}, ${chance(junction.likelihood)}`,
    timingText(junction),
  ];
}

function describeSegment({ locus, called, balanced, minor, homologues }) {
  return [
    `${locusText(locus)} (${sizeText(lengthOf(locus))})`,
    `Copy number: ${balanced}${data.hasHomologues && homologues ? ` (A ${homologues[0]}, B ${homologues[1]})` : ""}`,
    `Input: ${called === null ? "none" : called.toFixed(2)}`,
    minor !== null && `Minor allele of the input: ${minor.toFixed(2)}`,
  ];
}

function describeMolecule({ title, copies, length, junctions }) {
  return [title, `${commas(copies)} × ${sizeText(length)}`, junctions.length && counted(junctions.length, "junction"), "Click for its events"];
}

function dot(event) {
  return element("i", { className: "dot", style: `background:${event.colour}` });
}

function meter(probability) {
  const bar = element("i", { style: `width:${100 * probability}%` });
  return [element("span", { className: "meter" }, bar), chance(probability)];
}
