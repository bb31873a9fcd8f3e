// What the reader types: contigs, loci, genes and words.

const contigKey = (name) => name.toLowerCase().replace(/^chr(?=.)/, "");
const contigByKey = new Map(contigs.map(({ name }, contig) => [contigKey(name), contig]));
const genesByName = new Map();
genes.forEach(({ name }, place) => {
  const key = name.toLowerCase();
  genesByName.set(key, [...(genesByName.get(key) ?? []), place]);
});

/** `CHROM`, `CHROM:POS` or `CHROM:START-END`. Anything else gives undefined. */
function parseLocus(text) {
  if (contigByKey.has(contigKey(text))) return wholeGenome[contigByKey.get(contigKey(text))];
  const [, name, first, last = first] = text.match(/^(.+):(\d[\d,]*)(?:-(\d[\d,]*))?$/) ?? [];
  const contig = name && contigByKey.get(contigKey(name));
  if (contig === undefined) return undefined;
  const [start, end] = [first, last].map((numeral) => Number(numeral.replaceAll(",", "")));
  const locus = [contig, Math.max(start, 1), Math.min(end, contigs[contig].length)];
  return lengthOf(locus) > 0 ? locus : undefined;
}

const genesNamed = (text) => genesByName.get(text.toLowerCase()) ?? [];

/** The words of a query, unless the whole of it is a name with a space in it. */
function termsOf(query) {
  const whole = query.trim();
  return parseLocus(whole) || genesNamed(whole).length ? [whole] : whole.split(/\s+/).filter(Boolean);
}

/** The window to show for a locus or a gene, or undefined. */
function windowFor(term) {
  const given = parseLocus(term);
  const locus = given ?? genes[genesNamed(term)[0]]?.locus;
  if (!locus || (given && lengthOf(given) > 1)) return locus;
  const [contig, start, end] = locus;
  const margin = Math.max(end - start, 10000);
  return [contig, Math.max(start - margin, 1), Math.min(end + margin, contigs[contig].length)];
}

const hasGene = (runs, place) => runs.some(([first, stop]) => first <= place && place < stop);

function wordsOf(event) {
  const names = event.junctions.map(({ id }) => id);
  return (event.words ??= [event.name, event.type, event.id, event.cluster, ...names, ...event.variants.map(([id]) => id)].join(" ").toLowerCase());
}

/** Whether an event fits every term: it touches the locus or gene, or else has the word. */
function matcher(query) {
  const tests = termsOf(query).map((term) => {
    const locus = parseLocus(term);
    if (locus) return (event) => lociOf(event).some((each) => overlap(each, locus));
    const places = genesNamed(term);
    if (places.length) return (event) => places.some((place) => event.geneRuns.some((runs) => hasGene(runs, place)));
    return (event) => wordsOf(event).includes(term.toLowerCase());
  });
  return (event) => tests.every((test) => test(event));
}

/** The names of the first `most` genes in these runs, which may overlap, and how many are left. */
function geneNames(runs, most) {
  const leading = runs.flatMap(([first, stop]) => genes.slice(first, Math.min(stop, first + most)));
  let total = 0;
  let reached = 0;
  for (const [first, stop] of [...runs].sort((a, b) => a[0] - b[0])) {
    total += Math.max(stop - Math.max(first, reached), 0);
    reached = Math.max(reached, stop);
  }
  return some([...new Set(leading)].map(({ name }) => name), most, total);
}
