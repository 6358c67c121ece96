/* The scenes between one scene and the next. */
import {clamp, mix, shareOf, valueAt} from './scene.js';

/** @import {Axis, Mark, Scene} from './scene.js' */
/** The part of the axes that fills the frame: left, right, bottom, top. @typedef {number[]} View */

export const WHOLE = [0, 1, 0, 1];
const MILLISECONDS = {turn: 2800, morph: 700, glide: 240};
const [LIFTS, LANDS] = [0.15, 0.88]; // of a turn's time: it rests before, and words fade in after

/** Slow at both ends. For a turn, this is a steady rotation seen from the front. @param {number} t */
const eased = t => (1 - Math.cos(Math.PI * clamp(t, 0, 1))) / 2;

/** The scene with this part of it filling the frame. @param {Scene} scene @param {View} view @returns {Scene} */
export function through(scene, [left, right, bottom, top]) {
  /** @param {number} share */
  const across = share => (share - left) / (right - left);
  /** @param {number} share */
  const up = share => (share - bottom) / (top - bottom);
  /** @param {Axis} axis @param {(share: number) => number} move @returns {Axis} */
  const moved = (axis, move) => (
    {...axis, ticks: axis.ticks.map(([at, text]) => [move(at), text]), gap: null});
  const marks = scene.marks.map(mark => (
    {...mark, x: Array.from(mark.x, across), y: Array.from(mark.y, up)}));
  return {...scene, x: moved(scene.x, across), y: moved(scene.y, up), marks};
}

/** Where the old axis's ends lie on the new one, if both measure the same. @param {Axis} old @param {Axis} axis @param {number[]} part */
function endsOn(old, axis, part) {
  const ends = part.map(share => shareOf(axis, valueAt(old, share)));
  const alike = old.log === axis.log && old.label === axis.label;
  return alike && ends.every(Number.isFinite) && ends[0] < ends[1] ? ends : [0, 1];
}

/** The axes glide, and a mark with a key moves from its old place or else fades in.
 * @param {Scene} old @param {Scene} scene @param {View} start @param {number} t */
function morphed(old, scene, start, t) {
  const glided = through(scene, start.map((end, k) => mix(end, WHOLE[k], t)));
  const marks = scene.marks.map((mark, index) => {
    if (!mark.key) return glided.marks[index];
    const from = old.marks.find(other => other.key === mark.key);
    if (from?.x.length !== mark.x.length) return {...glided.marks[index], fade: from ? 1 : t};
    const x = Array.from(mark.x, (to, k) => mix(from.x[k], to, t));
    return {...mark, x, y: Array.from(mark.y, (to, k) => mix(from.y[k], to, t))};
  });
  return {...glided, marks};
}

/** The axes and the marks with a key start as their mirror image, on a sheet that turns over.
 * @param {Scene} scene @param {number} t */
function turned(scene, t) {
  const done = eased((t - LIFTS) / (LANDS - LIFTS));
  const words = eased((t - LANDS) / (1 - LANDS));
  const marks = scene.marks.map(mark => (
    mark.key ? mark : {...mark, fade: mark.kind === 'text' ? words : Math.min(1, 4 * done)}));
  /** @type {Mark} */
  const sheet = {
    kind: 'area', x: [0, 1, 1, 0], y: [0, 0, 1, 1], label: '', key: 'sheet', color: '#56b4e9',
    alpha: 0.25 * Math.sqrt(Math.sin(Math.PI * done)),
  };
  return {...scene, marks: [...marks, sheet], turn: 1 - done};
}

/**
 * How to get from the old scene to this one, or null to go there at once.
 * @param {Scene} old @param {View} view of the old scene, which a pinch may have changed
 * @param {Scene} scene
 * @returns {{milliseconds: number, at: (t: number) => Scene} | null}
 */
export function transition(old, view, scene) {
  if (!scene.animate || matchMedia('(prefers-reduced-motion: reduce)').matches) return null;
  if (scene.animate === 'turn') return {milliseconds: MILLISECONDS.turn, at: t => turned(scene, t)};
  const start = [...endsOn(old.x, scene.x, view.slice(0, 2)), ...endsOn(old.y, scene.y, view.slice(2))];
  /** @param {Mark} mark */
  const moves = ({key, x, y}) => key && !old.marks.some(
    other => other.key === key && `${other.x} ${other.y}` === `${x} ${y}`);
  const glides = start.some((end, k) => Math.abs(end - WHOLE[k]) > 0.002);
  const keyed = scene.marks.some(moves);
  if (!glides && !keyed) return null;
  return {
    milliseconds: keyed ? MILLISECONDS.morph : MILLISECONDS.glide,
    at: t => morphed(old, scene, start, eased(t)),
  };
}
