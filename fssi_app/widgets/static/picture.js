/* A whole Scene as SVG text, laid out for the size that the plot really has. */
import {mix} from './scene.js';
import {drawMark, escaped, markers, pixels, tag} from './shapes.js';

/** @import {Axis, Mark, Scene} from './scene.js' */
/** @import {Place} from './shapes.js' */
/**
 * @typedef {{left: number, top: number, width: number, height: number}} Box
 * @typedef {{width: number, height: number, parts: string[]}} Picture SVG, from the back to the front
 * @typedef {{width: number, height: number, frame: Box, keys: (Box & {mark: Mark})[]}} Layout
 */

const FONT = 'system-ui, -apple-system, "Segoe UI", Roboto, "Liberation Sans", sans-serif';
const [INK, GREY, GRID] = ['#1d2733', '#5f6b7a', '#e6eaef']; // as in figures/palette.py
const [TITLE, TEXT, SMALL] = [14.5, 13, 12.5]; // sizes of type
const ROW = 20; // of the legend
const [BUTTON, BUTTONS] = [34, 120]; // room beside the title: to zoom in, and to go back too
const ruler = /** @type {CanvasRenderingContext2D} */ (
  document.createElement('canvas').getContext('2d'));

/** @param {string} text @param {number} size */
function widthOf(text, size, weight = 400) {
  ruler.font = `${weight} ${size}px ${FONT}`;
  return ruler.measureText(text).width;
}

/** @param {Mark} mark */
const swatchWidth = mark => mark.kind === 'line' && mark.width ? 22 : 12;

/** Where the legend's entries and the axes go. @param {Scene} scene @param {number} width @param {number} height @returns {Layout} */
export function layOut(scene, width, height) {
  let [x, top] = [4, scene.title ? 23 : 2];
  const keys = scene.legend.map(index => {
    const mark = scene.marks[index];
    const length = swatchWidth(mark) + widthOf(mark.label, SMALL) + 15;
    if (x > 4 && x + length > width) [x, top] = [4, top + ROW];
    x += length;
    return {mark, left: x - length, top, width: length, height: ROW};
  });
  top += (keys.length ? ROW : 0) + 6;
  // The margin grows only for long labels, so that the axes keep still while a slider moves.
  const widest = Math.max(0, ...scene.y.ticks.map(([, text]) => widthOf(text, SMALL)));
  const [left, right, bottom] = scene.axes ? [Math.max(64, widest + 28), 16, 38] : [8, 8, 8];
  const room = [Math.max(width - left - right, 10), Math.max(height - top - bottom, 10)];
  const shape = (scene.x.high - scene.x.low) / (scene.y.high - scene.y.low);
  const across = scene.equal ? Math.min(room[0], room[1] * shape) : room[0];
  const up = scene.equal ? across / shape : room[1];
  const frame = {
    left: left + (room[0] - across) / 2, top: top + (room[1] - up) / 2, width: across, height: up,
  };
  return {width, height, frame, keys};
}

/** @param {Box} frame @param {number} turn from 0 to 1: how far it has turned over its diagonal @returns {Place} */
export function placeIn({left, top, width, height}, turn = 0) {
  return (x, y) => [left + width * mix(x, y, turn), top + height * (1 - mix(y, x, turn))];
}

/** @param {Scene} scene @param {Layout} layout @param {Set<string>} hidden */
function heading({title, zoomed}, {width, keys}, hidden) {
  const size = TITLE * Math.min(1, (width - 8 - BUTTON) / widthOf(title, TITLE, 700));
  while (zoomed && title.includes(' ') && widthOf(title, size, 700) > width - 8 - BUTTONS) {
    title = title.replace(/[,:]? [^ ]*$/, '…');
  }
  const entries = keys.map(({mark, left, top}) => {
    const [length, middle] = [swatchWidth(mark), top + ROW / 2];
    /** @type {Place} */
    const place = (x, y) => [left + 4 + length * x, middle + 5 - 10 * y];
    const cap = mark.kind === 'line' && mark.width > 3 ? mark.width / 2 / length : 0; // its round end
    const swatch = mark.kind === 'line'
      ? drawMark({...mark, x: [cap, 1 - cap], y: [0.5, 0.5], marker: '', arrow: false, fade: 1}, place, String)
        + markers({...mark, x: [0.5], y: [0.5], size: Math.min(mark.size, 9)}, place)
      : drawMark({...mark, x: [0, 1, 1, 0], y: [0, 0, 1, 1], fade: 1}, place, String);
    const off = hidden.has(mark.label);
    const label = tag('text', {
      x: left + length + 9, y: middle + 4.3, 'text-decoration': off ? 'line-through' : 'none',
    }, escaped(mark.label));
    return tag('g', {opacity: off ? 0.4 : 1, 'font-size': SMALL}, swatch + label);
  });
  return tag('text', {x: 8, y: 17, 'font-size': size, 'font-weight': 700}, escaped(title))
    + entries.join('');
}

/**
 * One axis, with its grid lines.
 * @param {Axis} axis @param {Layout} layout @param {number} side 0 below, 1 at the left, or between
 * @param {number} margin from the left side to the label
 */
function drawAxis(axis, {frame, width}, side, margin) {
  const place = placeIn(frame, side);
  const ticks = axis.ticks.filter(([at]) => Math.abs(at - 0.5) <= 0.501);
  /** @param {number} at @param {number} end */
  const rule = (at, end) => `M${pixels(place(at, 0))}L${pixels(place(end, end === at ? 1 : 0))}`;
  const widths = ticks.map(([, text]) => widthOf(text, SMALL));
  const spacing = ticks.length > 1 ? ticks[ticks.length - 1][0] - ticks[ticks.length - 2][0] : 1;
  const every = Math.ceil(side < 0.5 // leave out labels that would touch
    ? (Math.max(...widths) + 8) / (spacing * frame.width) : 14 / (spacing * frame.height));
  const shortest = widths.indexOf(Math.min(...widths)); // keep 0, 1, 2 rather than 0.5, 1.5
  const labels = ticks.map(([at, text], k) => {
    const [x, y] = place(at, 0);
    const centre = Math.min(x - side * (6 + widths[k] / 2), width - widths[k] / 2);
    return (k - shortest) % every ? '' : tag('text', {x: centre, y: y + mix(16, 4, side)}, escaped(text));
  });
  const [x, y] = place(0.5, 0);
  const length = mix(frame.width + 30, frame.height + 60, side);
  const name = tag('text', {
    transform: `translate(${pixels([x - side * margin, y + 33 * (1 - side)])}) rotate(${-90 * side})`,
    'font-size': TEXT * Math.min(1, length / widthOf(axis.label, TEXT)),
    fill: INK,
  }, escaped(axis.label));
  return {
    grid: tag('path', {d: ticks.map(([at]) => rule(at, at)).join(''), stroke: GRID}),
    rest: tag('path', {d: rule(0, 1), stroke: GREY})
      + tag('g', {fill: GREY, 'font-size': SMALL, 'text-anchor': 'middle'}, labels.join('') + name),
  };
}

/** @param {Scene} scene @param {Layout} layout @param {number} turn */
function drawAxes(scene, layout, turn) {
  const widest = Math.max(36, ...scene.y.ticks.map(([, text]) => widthOf(text, SMALL)));
  const x = drawAxis(scene.x, layout, turn, widest + 14);
  const y = drawAxis(scene.y, layout, 1 - turn, widest + 14);
  let gap = '';
  if (scene.y.gap !== null) {
    const at = pixels(placeIn(layout.frame)(0, scene.y.gap));
    gap = tag('path', {d: `M${at}m0 -2v4`, stroke: 'white', 'stroke-width': 3})
      + tag('path', {d: `M${at}m-5 0l10 -5m-10 10l10 -5`, stroke: GREY, 'stroke-width': 1.5});
  }
  return x.grid + y.grid + x.rest + y.rest + gap;
}

/** @param {Scene} scene @param {Layout} layout @param {Set<string>} hidden labels switched off
 * @returns {Picture} */
export function picture(scene, layout, hidden) {
  const {turn = 0} = scene;
  const {width, height, frame} = layout;
  const box = [frame.left, frame.top, frame.width, frame.height];
  const window = {x: box[0], y: box[1], width: box[2], height: box[3], viewBox: box.join(' ')};
  /** An inner <svg> cuts off what lies outside it. @param {string} inner */
  const clipped = inner => inner && tag('svg', window, inner);
  const parts = [
    tag('rect', {width, height, fill: 'white'}) + heading(scene, layout, hidden),
    scene.axes ? drawAxes(scene, layout, turn) : '',
    ...scene.marks.map(mark => (
      hidden.has(mark.label) ? '' : drawMark(mark, placeIn(frame, mark.key ? turn : 0), clipped))),
  ];
  return {width, height, parts};
}

/** @param {Picture} picture */
export function svg({width, height, parts}, density = 1) {
  return tag('svg', {
    xmlns: 'http://www.w3.org/2000/svg',
    width: width * density,
    height: height * density,
    viewBox: `0 0 ${width} ${height}`,
    fill: INK,
    'font-family': FONT,
    'stroke-linejoin': 'round',
  }, parts.join(''));
}
