// Turns marks along the genome into a drawing of some windows. It follows axis.py, pixel for pixel.

const { frame, outlines, offsets } = data;
const textWidth = ([size], text) => data.letter * size * text.length;
const spanOf = ([contig, start, end]) => [offsets[contig] + start - 1, offsets[contig] + end];

function roundStep(least) {
  const power = 10 ** Math.floor(Math.log10(Math.max(least, 1)));
  return [1, 2, 5, 10].map((factor) => factor * power).find((step) => step >= least);
}

class Axis {
  constructor([loci, shares], width) {
    this.width = width;
    this.few = loci.length <= frame.few_windows;
    const gap = this.few ? frame.gap : 0;
    const scale = (width - frame.left - frame.right - gap * (loci.length - 1)) / shares.reduce((a, b) => a + b);
    let next = frame.left;
    this.windows = loci.map((locus, i) => {
      const [[start, end], left, width] = [spanOf(locus), next, shares[i] * scale];
      next += width + gap;
      return { locus, start, end, left, width, x: (place) => left + (width * (place - start)) / (end - start) };
    });
  }

  at(place) {
    return place === null ? undefined : this.windows.find(({ start, end }) => start <= place && place <= end)?.x(place);
  }

  spans({ outline, start, end, unless }) {
    const least = outlines[outline][1];
    if (least === null) {
      const span = [this.at(start), this.at(end)];
      return span.includes(undefined) || this.at(unless) !== undefined ? [] : [span];
    }
    return this.windows
      .filter((window) => start < window.end && window.start < end)
      .map((window) => {
        const [left, right] = [window.x(Math.max(start, window.start)), window.x(Math.min(end, window.end))];
        const spare = Math.max(least - (right - left), 0) / 2;
        return [left - spare, right + spare];
      });
  }

  /** Junctions whose places are outside the set `focus` are pale. */
  draw(tracks, focus) {
    const drawing = { width: this.width, height: 0, shapes: [], texts: [] };
    const front = { width: this.width, shapes: [], texts: [] };
    let drawn = false;
    for (const track of tracks) {
      const shown = track.layers.map((layer) => [layer, this.#inView(layer, focus)]);
      const lowest = shown.flatMap(([, marks]) => marks).reduce((y, [mark]) => Math.max(y, mark.y), -1);
      drawn = !(track.spare && drawn) && !(track.optional && lowest < 0);
      if (!drawn) continue;
      const top = drawing.height;
      const bottom = top + (track.optional ? Math.min(track.height, lowest + frame.footroom) : track.height);
      for (const { left, width } of this.windows.filter((_, i) => this.few || i % 2 === 0)) {
        drawing.shapes.push([frame.shade, [[left, top], [left + width, top], [left + width, bottom], [left, bottom]], null]);
      }
      for (const y of track.rules) drawing.shapes.push([frame.rule, [[frame.left, top + y], [this.width - frame.right, top + y]], null]);
      for (const [font, indent, y, text] of track.captions) drawing.texts.push([font, frame.left - indent, top + y, text, null]);
      for (const [layer, marks] of shown) drawLayer(front, layer, marks, top);
      drawing.height = bottom + frame.between_tracks;
    }
    drawing.shapes = drawing.shapes.concat(front.shapes);
    drawing.texts = drawing.texts.concat(front.texts);
    this.#nameWindows(drawing);
    return drawing;
  }

  #inView(layer, focus) {
    if (layer.close_up && !this.few) return [];
    const [pale, shown] = [[], []];
    for (const mark of layer.marks) {
      const inFocus = !focus || mark.subject?.[0] !== "junction" || focus.has(mark.subject[1]);
      for (const span of this.spans(mark)) {
        if (inFocus) shown.push([mark, ...span]);
        else if (!layer.close_up) pale.push([{ ...mark, pen: frame.elsewhere }, ...span]);
      }
      if (shown.length > (layer.most ?? Infinity)) return [];
    }
    return pale.concat(shown);
  }

  #nameWindows(drawing) {
    const top = drawing.height;
    for (const window of this.windows) {
      const { label } = contigs[window.locus[0]];
      const names = this.few ? [`${label} (${sizeText(lengthOf(window.locus))})`, label] : [];
      names.push(shortened(label.replace(/^chr(?=.)/, ""), 5));
      const name = names.find((each) => textWidth(frame.name, each) <= window.width + 3);
      const x = window.left + window.width / 2;
      if (name) drawing.texts.push([frame.name, x, top + (this.few ? 27 : 8), name, ["contig", window.locus[0]]]);
      for (const [x, text] of this.few ? ticksOf(window) : []) {
        drawing.shapes.push([frame.tick, [[x, top - 2], [x, top + 2]], null]);
        drawing.texts.push([frame.numeral, x, top + 11, text, null]);
      }
    }
    drawing.height += this.few ? 40 : 22;
  }
}

function drawLayer(drawing, { font, drop }, marks, top) {
  const taken = [];
  for (const [mark, left, right] of marks) {
    const points = outlines[mark.outline][0].map(([t, dx, up]) => [left + t * (right - left) + dx, top + mark.y - up * mark.rise]);
    drawing.shapes.push([mark.pen, points, mark.subject]);
    if (!mark.text) continue;
    const [reach, y] = [textWidth(font, mark.text) / 2 + 2, top + mark.y - mark.rise + drop];
    const x = Math.min(Math.max((left + right) / 2, frame.left + reach), drawing.width - reach);
    if (taken.some(([other, row, room]) => y === row && Math.abs(x - other) <= reach + room)) continue;
    taken.push([x, y, reach]);
    drawing.texts.push([font, x, y, mark.text, mark.subject]);
  }
}

function ticksOf(window) {
  if (window.width < 56) return [];
  const [, start, end] = window.locus;
  const perPixel = lengthOf(window.locus) / window.width;
  const [positions, edge] = [[], 28 * perPixel];
  let step = roundStep(frame.tick_spacing * perPixel);
  for (let pos = Math.ceil((start + edge) / step) * step; pos <= end - edge; pos += step) positions.push(pos);
  if (!positions.length) {
    step = roundStep(5 * perPixel);
    positions.push(Math.round((start + end) / 2 / step) * step);
  }
  const decimals = Math.max(7 - String(step).length, 0);
  const text = (pos) => (decimals > 3 ? commas(pos) : `${(pos / 1e6).toFixed(decimals)} Mb`);
  return positions.map((pos) => [window.x(window.start + pos - start + 0.5), text(pos)]);
}
