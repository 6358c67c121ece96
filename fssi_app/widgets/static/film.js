/* What a plot shows: an <img>, or a film of inline SVG for as long as the plot is changing.
   An SVG image is a whole document, which a browser is slow to make. The film replaces only the
   parts that differ, so a new scene is shown there first, and the image follows. */
import {svg} from './picture.js';
import {element} from './readout.js';

/** @import {Picture} from './picture.js' */

const DENSITY = 2; // pixels of a copied image, to a pixel of the page
const LONGEST_LAG = 1000; // milliseconds that the image may be behind, while scenes keep coming

export class Film {
  /** @param {HTMLElement} el @param {Picture} still */
  constructor(el, still) {
    this.classes = el.classList;
    this.image = el.appendChild(Object.assign(new Image(), {className: 'fssi-figure', draggable: false}));
    this.image.onload = () => this.uncover();
    this.layer = el.appendChild(element('div', 'fssi-layer fssi-film'));
    this.layer.ariaHidden = 'true';
    this.still = still; // the picture of the present scene
    this.blank = ''; // the film's <svg>, with an empty group for each part
    /** @type {string[]} */
    this.parts = [];
    this.timer = 0; // until the image is brought up to date
    this.behindSince = 0;
  }

  /** Show a scene's picture. The image gets it after so many milliseconds. @param {Picture} still */
  show(still, wait = 0) {
    this.still = still;
    if (!this.timer) this.behindSince = performance.now();
    clearTimeout(this.timer);
    this.timer = wait && setTimeout(() => this.show(still), wait);
    const filmed = wait || this.classes.contains('fssi-filming');
    if (filmed && !this.classes.contains('fssi-moving')) this.patch(still);
    if (wait && performance.now() - this.behindSince < LONGEST_LAG) return;
    this.behindSince = performance.now();
    const source = `data:image/svg+xml,${encodeURIComponent(svg(still, DENSITY))}`;
    if (source === this.image.getAttribute('src')) this.uncover();
    else this.image.src = source;
  }

  /** Show a picture on the way to the scene's, or with null go back to that. @param {Picture | null} between */
  move(between) {
    if (!between && !this.classes.contains('fssi-moving')) return;
    this.classes.toggle('fssi-moving', between !== null);
    this.patch(between ?? this.still);
    this.uncover();
  }

  /** @param {Picture} picture */
  patch({parts, width, height}) {
    const blank = svg({parts: parts.map(() => '<g></g>'), width, height});
    if (blank !== this.blank) [this.layer.innerHTML, this.blank, this.parts] = [blank, blank, []];
    const groups = this.layer.children[0].children;
    parts.forEach((part, k) => { if (part !== this.parts[k]) groups[k].innerHTML = part; });
    this.parts = parts;
    this.classes.toggle('fssi-filming', true);
  }

  /** Hide the film, once the image shows the same. */
  uncover() {
    const busy = this.timer || !this.image.complete || this.classes.contains('fssi-moving');
    if (!busy) this.classes.toggle('fssi-filming', false);
  }
}
