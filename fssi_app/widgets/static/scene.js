/* A Scene as widgets/packing.py sends it. Every place is a share of its axis, from 0 to 1. */

/**
 * @typedef {Float32Array | Float64Array | number[]} Numbers
 * @typedef {[number, number]} Pair
 * @typedef {{x: Numbers, y: Numbers}} Points
 * @typedef {{low: number, high: number, log: boolean, label: string, ticks: [number, string][],
 *   gap: number | null}} Axis
 * @typedef {Points & {label: string, key: string, color: string, fade?: number}} Named
 * @typedef {Named & {kind: 'line', alpha: number, width: number, dashes: number[], arrow: boolean,
 *   marker: string, size: number, face: string, edge: string, edgeWidth: number}} Line
 * @typedef {Named & {kind: 'area', alpha: number}} Area
 * @typedef {Named & {kind: 'text', text: string, size: number, bold: boolean, offset: Pair,
 *   ha: 'left' | 'center' | 'right', va: 'top' | 'center' | 'bottom', rotation: number}} Words
 * @typedef {Line | Area | Words} Mark
 * @typedef {Points & {values: Numbers, snap: boolean}} Track
 * @typedef {Points & {name: string, label: string, color: string, removable: boolean,
 *   grip: boolean, along: 'x' | 'y' | 'free' | 'track', limits: Pair, track?: Track}} Handle
 * @typedef {{name: string, digits: number, unit: string, values: Numbers | string[]}} Column
 * @typedef {Points & {columns: Column[], link: Numbers | null, nearest: 'x' | 'xy',
 *   title?: string}} Samples
 * @typedef {{title: string, summary: string, size: Pair, equal: boolean, axes: boolean,
 *   click: string, zoomable: boolean, zoomed: boolean, animate: '' | 'morph' | 'turn',
 *   x: Axis, y: Axis, marks: Mark[], legend: number[], handles: Handle[],
 *   readout: Samples | null, turn?: number}} Scene
 */

/** Put the arrays back in their places. @param {any} packed @returns {Scene} */
export function unpack(packed) {
  /** A copy, since a typed array must be aligned. @param {DataView} view */
  const bytes = view => view.buffer.slice(view.byteOffset, view.byteOffset + view.byteLength);
  const shares = new Float32Array(bytes(packed.shares));
  const ups = shares.subarray(packed.firstY);
  const values = new Float64Array(bytes(packed.values));
  /** @param {any} item */
  const placed = item => ({...item, x: shares.subarray(...item.x), y: ups.subarray(...item.y)});
  /** @param {any} item */
  const column = item => ({...item, values: item.texts ?? values.subarray(...item.at)});
  /** @param {any} item */
  const handle = item => ({
    ...placed(item),
    track: item.track && {...placed(item.track), values: values.subarray(...item.track.values)},
  });
  const {readout} = packed;
  return {
    ...packed,
    marks: packed.marks.map(placed),
    handles: packed.handles.map(handle),
    readout: readout && {
      ...placed(readout),
      columns: readout.columns.map(column),
      link: readout.link && values.subarray(...readout.link),
    },
  };
}

/** @param {number} a @param {number} b @param {number} t */
export const mix = (a, b, t) => (1 - t) * a + t * b;

/** @param {number} value @param {number} low @param {number} high */
export const clamp = (value, low, high) => Math.min(Math.max(value, low), high);

/** Whether a place is on the axes. False for NaN. @param {number} x @param {number} y */
export const inView = (x, y) => Math.abs(x - 0.5) <= 0.501 && Math.abs(y - 0.5) <= 0.501;

/** @param {Axis} axis @param {number} share */
export function valueAt({low, high, log}, share) {
  return log ? low ** (1 - share) * high ** share : mix(low, high, share);
}

/** @param {Axis} axis @param {number} value */
export function shareOf({low, high, log}, value) {
  const scaled = log ? Math.log : (/** @type {number} */ v) => v / 2;
  return (scaled(value) - scaled(low)) / (scaled(high) - scaled(low));
}

/** The number with the fewest digits that is this close. @param {number} value @param {number} slack */
export function roundest(value, slack) {
  if (Math.abs(value) <= slack) return 0;
  for (let digits = 1; digits < 17; digits++) {
    const rounded = Number(value.toPrecision(digits));
    if (Math.abs(rounded - value) <= slack) return rounded;
  }
  return value;
}

/** The roundest value within half a pixel. @param {Axis} axis @param {number} share @param {number} pixels */
export function roundAt(axis, share, pixels) {
  const value = valueAt(axis, share);
  return roundest(value, Math.abs(valueAt(axis, share + 0.5 / pixels) - value));
}

const PLAIN = new Intl.NumberFormat('en', {maximumSignificantDigits: 17});

/** 1.782, 10,000 or 4.8e-4. @param {number} value @param {number} digits */
export function written(value, digits) {
  if (!Number.isFinite(value)) return Number.isNaN(value) ? 'none' : value > 0 ? '∞' : '-∞';
  const size = Math.abs(value);
  if (size && (size < 0.01 || size >= 1e6)) return value.toExponential(digits - 1).replace('+', '');
  return PLAIN.format(Number(value.toPrecision(digits)));
}

/** The value at a fractional index. @param {Numbers} values @param {number} index */
export function between(values, index) {
  const k = Math.floor(index);
  return k === index ? values[k] : mix(values[k], values[k + 1], index - k);
}
