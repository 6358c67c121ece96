/* The live plot: an <img> that shows the scene, under a layer of all that follows the pointer. */
import {Film} from './film.js';
import {Ring} from './handles.js';
import {WHOLE, through, transition} from './motion.js';
import {layOut, picture} from './picture.js';
import {Pointer} from './pointer.js';
import {Readout, element} from './readout.js';
import {roundAt, unpack} from './scene.js';

/** @import {Pair, Scene} from './scene.js' */
/** @import {View} from './motion.js' */
/**
 * @typedef {{kind: string, name?: string, numbers?: number[]}} Report what the reader has done
 * @typedef {{get(name: string): any, send(content: Report): void,
 *   on(event: string, action: () => void): void, off(event: string, action: () => void): void}} Model
 */

const KEYS = 'Left and right arrows read values. Plus and minus zoom, and 0 shows it all.';
const PATIENCE = 5000; // milliseconds to wait for the kernel's answer, before sending on
// Milliseconds from a scene to its image: time for the film to be painted or, while a slider is
// dragged, for the next step to come.
const [SOON, AT_REST] = [40, 200];
const LENS = '<svg aria-hidden="true" viewBox="0 0 16 16"><path d="M10.5 10.5L15 15M4 6.5h5M6.5 4v5"/>'
  + '<circle cx="6.5" cy="6.5" r="5.4"/></svg>';

export class Plot {
  /** @param {Model} model @param {HTMLElement} el @param {AbortSignal} signal */
  constructor(model, el, signal) {
    this.model = model;
    this.el = el;
    this.scene = unpack(model.get('packed'));
    this.size = [0, 0]; // kept here, since asking the element makes the browser lay out the page
    this.layout = layOut(this.scene, ...this.scene.size);
    this.view = WHOLE;
    /** Labels that have been switched off in the legend. @type {Set<string>} */
    this.hidden = new Set();
    /** @type {Map<string, Ring>} */
    this.rings = new Map();
    /** The first `sent` of them are with the kernel, and the others wait. @type {Report[]} */
    this.outbox = [];
    this.sent = 0;
    this.timer = this.animation = 0;
    this.updatedAt = -Infinity;

    el.tabIndex = 0;
    el.dataset.lmSuppressShortcuts = 'true'; // else JupyterLab takes the keys
    el.setAttribute('role', 'group');
    el.setAttribute('aria-description', KEYS);
    this.film = new Film(el, picture(this.scene, this.layout, this.hidden));
    this.image = this.film.image;
    this.readout = new Readout(this, signal);
    this.pointer = new Pointer(this);
    this.keys = el.appendChild(element('div', 'fssi-keys'));
    this.back = element('button', 'fssi-zoom-back', 'Show all');
    this.back.onclick = () => { this.zoom(null); el.focus({preventScroll: true}); };
    const lens = element('button', 'fssi-zoom-in');
    Object.assign(lens, {innerHTML: LENS, ariaLabel: 'Zoom in', onclick: () => this.pointer.zoomBy(2)});
    lens.title = 'Zoom in. You can also drag across the plot, or pinch it.';
    this.tools = el.appendChild(element('div', 'fssi-zoom'));
    this.tools.append(this.back, lens);
    let seen = false;
    const resized = () => { // a page that opens on a turn plays it, once the plot has its size
      this.size = [el.clientWidth, el.clientHeight];
      if (!seen && el.clientWidth && this.scene.animate === 'turn') this.update();
      else this.draw();
      seen ||= el.clientWidth > 0;
    };
    const sizes = new ResizeObserver(resized);
    sizes.observe(el);
    signal.addEventListener('abort', () => sizes.disconnect());
    this.draw();
  }

  /** Show the kernel's newest scene. */
  update() {
    const [old, view] = [this.scene, this.view];
    this.scene = unpack(this.model.get('packed'));
    this.view = WHOLE;
    const hurried = performance.now() - this.updatedAt < AT_REST;
    this.updatedAt = performance.now();
    this.draw(this.scene.animate ? 0 : hurried ? AT_REST : SOON);
    if (this.animation && !this.scene.animate && old.animate === 'turn') return; // let it finish
    cancelAnimationFrame(this.animation);
    const motion = transition(old, view, this.scene);
    const start = performance.now();
    const play = () => {
      const t = motion ? (performance.now() - start) / motion.milliseconds : 1;
      this.animation = t < 1 ? requestAnimationFrame(play) : 0;
      this.move(motion && t < 1 ? motion.at(t) : null);
    };
    play();
  }

  /** Show a scene on the way to the kernel's, or with null go back to that. @param {Scene | null} between */
  move(between) {
    this.film.move(between && picture(between, this.layout, this.hidden));
  }

  draw(wait = 0) {
    const {el, scene, image} = this;
    el.style.setProperty('--width', `${scene.size[0]}px`);
    el.style.setProperty('--shape', scene.size.join(' / '));
    el.setAttribute('aria-label', scene.title);
    el.classList.toggle('fssi-clickable', Boolean(scene.click));
    // A plot that is out of sight has no size, and is drawn at the scene's own.
    this.layout = layOut(scene, this.size[0] || scene.size[0], this.size[1] || scene.size[1]);
    this.film.show(picture(scene, this.layout, this.hidden), wait);
    image.alt = scene.summary;
    this.tools.hidden = !scene.zoomable;
    this.back.hidden = !scene.zoomed;
    this.drawKeys();
    for (const [name, ring] of this.rings) {
      if (scene.handles.some(handle => handle.name === name)) continue;
      ring.release();
      ring.el.remove();
      this.rings.delete(name);
    }
    for (const handle of scene.handles) {
      if (!this.rings.has(handle.name)) this.rings.set(handle.name, new Ring(this, handle));
      this.rings.get(handle.name)?.update(handle);
    }
    this.readout.point(this.readout.pointer);
  }

  /** A clear button over each entry of the legend. They are reused, so that one keeps the focus. */
  drawKeys() {
    const {keys, hidden} = this;
    while (keys.children.length > this.layout.keys.length) keys.lastChild?.remove();
    this.layout.keys.forEach(({mark: {label}, left, top, width, height}, k) => {
      const key = /** @type {HTMLElement} */ (keys.children[k] ?? keys.appendChild(element('button', '')));
      key.style.cssText = `left: ${left}px; top: ${top}px; width: ${width}px; height: ${height}px`;
      key.title = `${hidden.has(label) ? 'Show' : 'Hide'} “${label}”`;
      key.setAttribute('aria-label', label);
      key.setAttribute('aria-pressed', String(!hidden.has(label)));
      key.onclick = () => {
        if (!hidden.delete(label)) hidden.add(label);
        this.draw();
      };
    });
  }

  /** @param {MouseEvent} event @returns {Pair} */
  sharesAt({clientX, clientY}) {
    const [box, {frame}] = [this.el.getBoundingClientRect(), this.layout];
    return [(clientX - box.left - frame.left) / frame.width,
      1 - (clientY - box.top - frame.top) / frame.height];
  }

  /** @param {Pair} at */
  click([x, y]) {
    const {scene, layout: {frame}} = this;
    const numbers = [roundAt(scene.x, x, frame.width), roundAt(scene.y, y, frame.height)];
    if (scene.click) this.send({kind: 'click', numbers});
  }

  /** Stretch the picture that is there, until the kernel has sampled the window. @param {View} view */
  preview(view) {
    this.view = view;
    this.move(through(this.scene, view));
  }

  /** Ask for a part of the axes, or with null for the whole plot. @param {View | null} view */
  zoom(view) {
    const {scene, layout: {frame}} = this;
    if (!scene.zoomable) return;
    const ends = view?.map((share, k) => k < 2
      ? roundAt(scene.x, share, frame.width / (view[1] - view[0]))
      : roundAt(scene.y, share, frame.height / (view[3] - view[2]))) ?? [];
    const allOfY = view?.[2] === 0 && view[3] === 1 && !scene.equal;
    if (view) this.preview(view);
    this.send({kind: 'zoom', numbers: allOfY ? ends.slice(0, 2) : ends});
  }

  /** One report at a time is with the kernel, and a newer place replaces one that waits. @param {Report} report */
  send(report) {
    const {outbox} = this;
    const last = outbox[outbox.length - 1];
    const repeats = outbox.length > this.sent && last.kind === report.kind && last.name === report.name;
    if (repeats && ['drag', 'zoom'].includes(report.kind)) outbox.pop();
    outbox.push(report);
    // The end of a drag cannot wait: a click on another control would reach the kernel before it.
    if (!this.sent || report.kind === 'release') this.post();
  }

  post(count = this.outbox.length) {
    while (this.sent < count) this.model.send(this.outbox[this.sent++]);
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.answered(), PATIENCE);
  }

  answered() {
    clearTimeout(this.timer);
    const done = this.outbox.shift();
    if (done) this.sent--;
    if (this.outbox.length) return this.post(1);
    if (done?.kind === 'zoom' && this.view !== WHOLE) { // it changed nothing
      this.view = WHOLE;
      this.move(null);
    }
    if (done?.kind === 'release') this.draw(); // a ring whose move was refused goes back
  }
}
