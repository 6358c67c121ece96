/* Pointing, clicking and zooming on the plot itself. A plain wheel or a vertical swipe is left to
   the browser, so the page always scrolls. */
import {ARROWS, SLOP} from './handles.js';
import {WHOLE} from './motion.js';
import {element} from './readout.js';
import {clamp, inView, mix} from './scene.js';

/** @import {Pair} from './scene.js' */
/** @import {View} from './motion.js' */
/** @import {Plot} from './plot.js' */

const LEAST_BAND = 10; // pixels: a narrower drag is a slip of the hand
const FLAT = 24; // pixels: a drag that rises less than this zooms along x alone
const WHEEL_REST = 200; // milliseconds without a wheel event that end a touchpad's pinch

/** The view magnified, with the place `from` moved to `to`. @param {View} view @param {number} times @param {Pair} from @param {Pair} to */
export function magnified(view, times, from, to = from) {
  return [0, 1].flatMap(side => {
    const [low, high] = view.slice(2 * side);
    const start = mix(low, high, from[side]) - to[side] * (high - low) / times;
    return [start, start + (high - low) / times];
  });
}

export class Pointer {
  /** @param {Plot} plot */
  constructor(plot) {
    this.plot = plot;
    this.band = element('div', 'fssi-band');
    /** Where each pointer went down, and where it is. @type {Map<number, {from: Pair, to: Pair}>} */
    this.down = new Map();
    this.pinched = false;
    this.slides = false; // with Shift, a drag moves a zoomed plot
    this.wheelTimer = 0;
    const {el} = plot;
    el.onpointerdown = event => this.press(event);
    el.onpointermove = event => this.move(event);
    el.onpointerup = el.onpointercancel = event => this.lift(event);
    el.onpointerleave = event => { if (event.pointerType !== 'touch') plot.readout.point(null); };
    el.onblur = () => plot.readout.point(null);
    el.ondblclick = event => { if (event.target === plot.image && !plot.scene.click) plot.zoom(null); };
    el.onkeydown = event => this.key(event);
    el.addEventListener('wheel', event => this.wheel(event), {passive: false});
    el.addEventListener('touchmove', event => {
      if (this.pinched && event.cancelable) event.preventDefault();
    }, {passive: false});
  }

  /** @param {PointerEvent} event */
  press(event) {
    const {plot, down} = this;
    const at = plot.sharesAt(event);
    // On a Mac, Ctrl and a click open the menu, and no release follows.
    if (event.button || event.ctrlKey || event.target !== plot.image) return;
    down.set(event.pointerId, {from: at, to: at});
    plot.image.setPointerCapture(event.pointerId);
    this.slides = event.shiftKey && plot.scene.zoomed;
    this.pinched = down.size > 1 && plot.scene.zoomable;
    if (this.pinched) for (const finger of down.values()) finger.from = finger.to;
    plot.readout.point(!this.pinched && inView(...at) ? at : null);
  }

  /** @param {PointerEvent} event */
  move(event) {
    const {plot, down} = this;
    const at = plot.sharesAt(event);
    const finger = down.get(event.pointerId);
    if (finger) finger.to = at;
    if (this.pinched) return down.size === 2 ? this.pinch() : undefined;
    const drags = finger && event.pointerType !== 'touch' && plot.scene.zoomable;
    if (drags && this.slides) {
      plot.readout.point(null);
      return plot.preview(this.scaled(WHOLE, 1, finger.from, at));
    }
    if (drags && this.length(finger.from, at) > SLOP) {
      const [left, right, bottom, top] = this.chosen(finger.from, at);
      const {frame} = plot.layout;
      Object.assign(this.band.style, {
        left: `${frame.left + left * frame.width}px`,
        top: `${frame.top + (1 - top) * frame.height}px`,
        width: `${(right - left) * frame.width}px`,
        height: `${(top - bottom) * frame.height}px`,
      });
      plot.el.append(this.band);
    }
    plot.readout.point(inView(...at) && !this.band.isConnected ? at : null);
  }

  /** @param {PointerEvent} event */
  lift(event) {
    const {plot, down} = this;
    const finger = down.get(event.pointerId);
    const banded = this.band.isConnected;
    this.band.remove();
    if (!finger) return;
    down.delete(event.pointerId);
    if (this.pinched) {
      if (down.size === 1) plot.zoom(plot.view);
      this.pinched = down.size > 0;
    } else if (this.slides && plot.view !== WHOLE) {
      plot.zoom(plot.view);
    } else if (event.type === 'pointercancel') {
      plot.readout.point(null); // the page is being scrolled
    } else if (banded) {
      const view = this.chosen(finger.from, finger.to);
      if ((view[1] - view[0]) * plot.layout.frame.width >= LEAST_BAND) plot.zoom(view);
    } else if (this.length(finger.from, finger.to) <= 2 * SLOP && inView(...finger.to)) {
      plot.click(finger.to);
    }
  }

  /** In pixels. @param {Pair} from @param {Pair} to */
  length(from, to) {
    const {width, height} = this.plot.layout.frame;
    return Math.hypot((to[0] - from[0]) * width, (to[1] - from[1]) * height);
  }

  /** The part of the axes that a drag marks. @param {Pair} from @param {Pair} to @returns {View} */
  chosen(from, to) {
    const {scene, layout: {frame}} = this.plot;
    const [x, y] = [0, 1].map(k => [from[k], to[k]].map(v => clamp(v, 0, 1)).sort((a, b) => a - b));
    if (scene.equal) { // the same share of both axes, so that a circle stays round
      const half = Math.max(x[1] - x[0], y[1] - y[0]) / 2;
      return [x, y].flatMap(([low, high]) => [(low + high) / 2 - half, (low + high) / 2 + half]);
    }
    return (y[1] - y[0]) * frame.height < FLAT ? [...x, 0, 1] : [...x, ...y];
  }

  pinch() {
    const [a, b] = this.down.values();
    /** @param {Pair} p @param {Pair} q @returns {Pair} */
    const middle = (p, q) => [(p[0] + q[0]) / 2, (p[1] + q[1]) / 2];
    const times = Math.max(this.length(a.to, b.to), 1) / Math.max(this.length(a.from, b.from), 1);
    this.plot.preview(this.scaled(WHOLE, times, middle(a.from, b.from), middle(a.to, b.to)));
  }

  /** Along x alone, as the kernel then fits y, unless the scene must keep its shape.
   * @param {View} view @param {number} times @param {Pair} from @param {Pair} to */
  scaled(view, times, from, to = from) {
    const result = magnified(view, times, from, to);
    return this.plot.scene.equal ? result : [result[0], result[1], 0, 1];
  }

  /** A touchpad reports a pinch as the wheel with Ctrl. @param {WheelEvent} event */
  wheel(event) {
    const {plot} = this;
    if (!event.ctrlKey || !plot.scene.zoomable) return;
    event.preventDefault();
    const times = Math.exp(-clamp(event.deltaY, -30, 30) / 100);
    plot.preview(this.scaled(plot.view, times, plot.sharesAt(event)));
    clearTimeout(this.wheelTimer);
    this.wheelTimer = setTimeout(() => plot.zoom(plot.view), WHEEL_REST);
  }

  /** Zoom about the point that is being read, or else the middle. @param {number} times */
  zoomBy(times) {
    const {found} = this.plot.readout;
    /** @type {Pair} */
    const at = found ? [found.samples.x[found.index], found.samples.y[found.index]] : [0.5, 0.5];
    this.plot.zoom(this.scaled(this.plot.view, times, at));
  }

  /** @param {KeyboardEvent} event */
  key(event) {
    const {plot} = this;
    const {key} = event;
    const arrow = ARROWS[key];
    if (event.target !== plot.el || event.ctrlKey || event.metaKey || event.altKey) return;
    if (arrow && event.shiftKey && plot.scene.zoomed) {
      plot.zoom(magnified(plot.view, 1, [arrow[0] / 4, arrow[1] / 4], [0, 0]));
    } else if (arrow?.[0]) plot.readout.step(arrow[0]);
    else if (key === '+' || key === '=') this.zoomBy(2);
    else if (key === '-') this.zoomBy(1 / 2);
    else if (key === '0' || key === 'Escape') plot.zoom(null);
    else if (key === 'Enter' && plot.readout.pointer) plot.click(plot.readout.pointer);
    else return;
    event.preventDefault();
    event.stopPropagation();
  }
}
