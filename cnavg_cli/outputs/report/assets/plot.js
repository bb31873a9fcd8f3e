// A plot along the genome that the reader can zoom. A view is [loci, their shares of the width].

const wholeView = [wholeGenome, wholeGenome.map(lengthOf)];
const evenView = (loci) => [loci, loci.map(() => 1)];
const LEAST_WIDTH = 640;

/** Three times as wide, or the whole genome once the contigs are in full view. */
function widerView([narrow]) {
  const loci = [];
  for (const [contig, start, end] of narrow) {
    const reach = end - start + 1;
    const locus = [contig, Math.max(start - reach, 1), Math.min(end + reach, contigs[contig].length)];
    if (loci.length && overlap(loci.at(-1), locus)) locus[1] = Math.min(locus[1], loci.pop()[1]);
    loci.push(locus);
  }
  return String(loci) === String(narrow) ? wholeView : evenView(loci);
}

/** The landscape, with the unused calls if they are wanted, and with what `event` does brought out. */
function landscape({ unused = false, clusters = false, event } = {}) {
  const own = new Set(event?.junctions.map(({ place }) => place));
  const bold = (mark) => (mark.subject?.[0] === "junction" && own.has(mark.subject[1]) ? { ...mark, pen: [event.colour, 2.4, 1] } : mark);
  const shade = ([loss, gain], [locus, step]) => {
    const [start, end] = spanOf(locus);
    return { ...(step < 0 ? loss : gain), start, end, text: signed(step) };
  };
  const marksOf = ({ name, marks, close_up }) => {
    if (name === "unused") {
      const wanted = ({ subject: [, place] }) => own.has(place) || (unused && junctions[place].status !== "inferred");
      return marks.filter(wanted).map(bold);
    }
    if (name === "changes") return event?.changes.map((change) => shade(marks, change)) ?? [];
    return event && !close_up ? marks.map(bold) : marks;
  };
  return data.landscape
    .filter(({ name }) => clusters || name !== "clusters")
    .map((track) => ({ ...track, layers: track.layers.map((layer) => ({ ...layer, marks: marksOf(layer) })) }));
}

class Plot {
  #axis;
  #draggedFrom;

  /** Dragging and the names of windows call `onZoom` with a view, and a double click with `home`. */
  constructor(holder, onZoom = (view) => this.show(view)) {
    this.holder = holder;
    holder.classList.add("zoomable");
    const brush = element("div", { className: "brush" });
    const offset = ({ clientX }) => clientX - holder.getBoundingClientRect().left;
    const dragged = (move) => [this.#draggedFrom, offset(move)].sort((a, b) => a - b);
    holder.onmousedown = (press) => (this.#draggedFrom = press.button ? undefined : offset(press));
    document.addEventListener("mousemove", (move) => {
      const [left, right] = dragged(move);
      if (!(right - left > 5)) return;
      Object.assign(brush.style, { left: `${left}px`, width: `${right - left}px` });
      holder.append(brush);
    });
    document.addEventListener("mouseup", (release) => {
      const [left, right] = dragged(release);
      this.#draggedFrom = undefined;
      brush.remove();
      if (right - left > 5) onZoom(this.#between(left, right));
    });
    holder.onclick = ({ target }) => target.subject?.[0] === "contig" && onZoom(evenView([wholeGenome[target.subject[1]]]));
    holder.ondblclick = () => onZoom(this.home);
    window.addEventListener("resize", () => this.view && this.show(this.view));
  }

  /** `focus` is a set of the places of junctions to bring out. */
  load(tracks, home, focus) {
    Object.assign(this, { tracks, home, focus });
    this.show(home);
  }

  show(view) {
    this.view = view;
    this.#axis = new Axis(view, Math.max(this.holder.clientWidth, LEAST_WIDTH));
    paint(this.holder, this.#axis.draw(this.tracks, this.focus));
  }

  /** What lies between two places on the screen, or the present view if nothing does. */
  #between(...offsets) {
    const [from, to] = offsets.map((offset) => (offset * this.#axis.width) / this.holder.clientWidth);
    const [loci, shares] = [[], []];
    for (const { locus, left, width } of this.#axis.windows) {
      const base = (x) => locus[1] + Math.floor(((x - left) / width) * lengthOf(locus));
      const part = [locus[0], Math.max(locus[1], base(from)), Math.min(locus[2], base(to))];
      if (lengthOf(part) < 1) continue;
      loci.push(part);
      shares.push((width * lengthOf(part)) / lengthOf(locus));
    }
    return loci.length ? [loci, shares] : this.view;
  }
}
