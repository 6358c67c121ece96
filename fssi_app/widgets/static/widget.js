/* What anywidget calls: it makes a Plot, and passes on what the kernel sends. */
import {Plot} from './plot.js';
import {listenAfterSlowStart} from './slow_start.js';

/** @import {Model} from './plot.js' */

const TOGETHER = 50; // milliseconds that a scene waits, at most, for the others of its step
const ALL_SENT = 'fssi-all-sent'; // the event by which the last of them says that it has come

export default {
  /** @param {{model: Model}} widget */
  initialize({model}) {
    listenAfterSlowStart(model).catch(console.warn); // not awaited: it waits for this to return
  },

  /** @param {{model: Model, el: HTMLElement}} widget */
  render({model, el}) {
    const life = new AbortController();
    /** @type {Plot | undefined} */
    let plot;
    /** @type {string[]} */
    let classes = [];
    const restyle = () => { // anywidget's view does not follow add_class and remove_class
      el.classList.remove(...classes);
      el.classList.add(...classes = model.get('_dom_classes'));
      plot?.image.classList.toggle('fssi-stale', classes.includes('fssi-stale'));
    };
    let waiting = 0;
    const catchUp = () => {
      clearTimeout(waiting);
      if (waiting) plot?.update();
      waiting = 0;
    };
    const update = () => {
      if (!plot) {
        if (model.get('packed').marks) plot = new Plot(model, el, life.signal);
        return restyle();
      }
      waiting ||= setTimeout(catchUp, TOGETHER);
      if (!model.get('packed').more) document.dispatchEvent(new Event(ALL_SENT));
    };
    document.addEventListener(ALL_SENT, catchUp, {signal: life.signal});
    const answered = () => plot?.answered();
    el.classList.add('fssi-plot');
    model.on('change:packed', update);
    model.on('change:_dom_classes', restyle);
    model.on('msg:custom', answered);
    update();
    return () => {
      life.abort();
      model.off('change:packed', update);
      model.off('change:_dom_classes', restyle);
      model.off('msg:custom', answered);
    };
  },
};
